namespace CointCluster.Core.Estimators;

/// <summary>A coefficient with its standard error, which is zero if it has none.</summary>
internal readonly record struct TermEstimate(string Term, double Value, double StdError);

/// <summary>An error-correction equation apart from its long-run slopes.</summary>
/// <param name="Adjustment">The coefficient of the lagged equilibrium error.</param>
/// <param name="ShortRun">Those of the differences and the deterministic terms.</param>
internal sealed record ShortRunFit(TermEstimate Adjustment, TermEstimate[] ShortRun)
{
    public bool Reverts => Adjustment.Value is < 0 and > -2;

    /// <summary>Each term's mean over the units that have it, with the standard error sd / sqrt(N).</summary>
    public static ShortRunFit Mean(ShortRunFit[] units) =>
        new(Mean(units.Select(unit => unit.Adjustment)), [.. units.SelectMany(unit => unit.ShortRun).GroupBy(term => term.Term).Select(Mean)]);

    public static TermEstimate Mean(IEnumerable<TermEstimate> terms)
    {
        var all = terms.ToList();
        var mean = all.Average(term => term.Value);
        var squares = all.Sum(term => (term.Value - mean) * (term.Value - mean));
        return new TermEstimate(all[0].Term, mean, Math.Sqrt(squares / Math.Max(all.Count - 1, 1) / all.Count));
    }
}

/// <summary>How a panel returns to its long-run relation.</summary>
/// <param name="Units">Each unit's equation; none if they have it in common.</param>
/// <param name="Overall">Their mean, or the common one; null for a single unit.</param>
internal sealed record Dynamics(ShortRunFit[] Units, ShortRunFit? Overall)
{
    public double? LogLikelihood { get; init; }

    /// <summary>What the user must be told of the fit.</summary>
    public string[] Warnings { get; init; } = [];

    public static Dynamics Of(ShortRunFit[] units) => new(units, units.Length > 1 ? ShortRunFit.Mean(units) : null);
}
