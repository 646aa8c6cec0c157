namespace CointCluster.Core.Inference;

/// <summary>Least squares on n rows understates a root r by about (Constant + PerRoot r) / n.</summary>
/// <remarks>By Kendall's expansion that is 2r / n for the lag itself, and (1 + r) / n for each deterministic term.</remarks>
internal readonly record struct RootBias(double Constant, double PerRoot);

/// <summary>How a <see cref="Sieve"/> fits its VARs.</summary>
/// <param name="Bias">What wild draws add to the errors' root.</param>
internal sealed record SieveRules(int LeastOrder, double RootCap, RootBias Bias = default)
{
    /// <summary>The rules for the errors at estimated slopes.</summary>
    public static readonly SieveRules Fitted = new(LeastOrder: 1, RootCap: 0.99);

    /// <summary>The rules for y - x b at a null, which may have a unit root.</summary>
    public static readonly SieveRules AtNull = Fitted with { RootCap = 1 };

    /// <summary>The rules for differences. A needless lag biases draws towards stationarity, and makes tests of a unit root reject too seldom.</summary>
    public static readonly SieveRules Differences = Fitted with { LeastOrder = 0 };

    /// <summary>Whether each unit's errors take a sign of their own, so that only a <see cref="CommonTrend"/> ties units together.</summary>
    public bool UnrelatedErrors { get; init; }

    /// <summary>The rules for the errors at each unit's own slopes, with Kendall's correction of their root.</summary>
    public static SieveRules Unbiased(Specification spec)
    {
        var terms = Deterministic(spec);
        return Fitted with { Bias = new RootBias(terms, terms + 2) };
    }

    /// <summary>The rules for the errors at pooled slopes, in a test that sums over units.</summary>
    /// <remarks>
    /// The roots' bias adds up over units, while their noise, which widens the draws, averages out. So the correction grows with the units.
    /// It is that for the deterministic terms alone: in simulations the whole one left the test with half of its size.
    /// </remarks>
    public static SieveRules Pooled(Specification spec)
    {
        var terms = Deterministic(spec) * (1 - (1.0 / spec.Shape.Units));
        return Fitted with { Bias = new RootBias(terms, terms) };
    }

    /// <summary>The sieve takes a constant out even if the model has none.</summary>
    private static int Deterministic(Specification spec) => Math.Max(spec.TrendTerms, 1) + spec.Shape.Dummies;
}
