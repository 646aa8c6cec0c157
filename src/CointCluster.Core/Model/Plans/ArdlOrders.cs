namespace CointCluster.Core;

/// <summary>The orders of ARDL(p, q1, ..., qk): the lags of y, and of each regressor, in levels.</summary>
internal sealed record ArdlOrders(int Response, int[] Regressors)
{
    /// <summary>The differences of the error-correction form, lag by lag. Variables are numbered as a unit's columns are.</summary>
    public LagTerm[] ShortRun() =>
    [
        .. from lag in Enumerable.Range(0, Math.Max(Response, Regressors.Max()))
           from variable in Enumerable.Range(0, Regressors.Length + 1)
           where variable < Regressors.Length ? lag < Regressors[variable] : lag > 0 && lag < Response
           select new LagTerm(variable, lag),
    ];

    /// <summary>How many differences the error-correction form has.</summary>
    public int ShortRunTerms() => Response - 1 + Regressors.Sum();

    /// <summary>How many columns the regression has: the differences, then x(t), y(t-1) and the change in y.</summary>
    public int Columns() => ShortRunTerms() + Regressors.Length + 2;

    /// <summary>Whether adding x b to y only adds b to the slopes. Each lag of y carries that period's x b, which takes as many lags of x.</summary>
    public bool MovesWithSlopes() => Regressors.Min() >= Response;

    public static ArdlOrders Alike(int order, int regressors) => new(order, [.. Enumerable.Repeat(order, regressors)]);

    /// <summary>The orders from <c>--ardl</c>, in which one order may serve all regressors.</summary>
    public static ArdlOrders Given(IReadOnlyList<int> orders, string[] regressors)
    {
        ModelOptions.Require(
            orders.Count == 2 || orders.Count == regressors.Length + 1,
            $"`--ardl` has {Wording.Count(orders.Count, "order")} for the response and {Wording.Count(regressors.Length, "regressor")} " +
            $"({Wording.List(regressors, Limits.Regressors)}). Give one for each, or the response's and one for all regressors.");
        return new ArdlOrders(orders[0], [.. regressors.Select((_, j) => orders[Math.Min(j + 1, orders.Count - 1)])]);
    }

    public bool Equals(ArdlOrders? other) => Response == other?.Response && Regressors.AsSpan().SequenceEqual(other.Regressors);

    public override int GetHashCode() => HashCode.Combine(Response, Regressors.Sum());
}
