namespace CointCluster.Core;

/// <summary>The assumptions that are checked. A check's name in results is its member's, as in <c>common-trend</c>.</summary>
internal enum CheckKind
{
    Coverage,
    Drift,
    Dependence,
    Integration,
    Cointegration,
    Homogeneity,
    CommonTrend,
    Stability,
}

/// <summary>What a check found, before <see cref="FindingText"/> puts that into words. One that is no test has NaN for its p-value.</summary>
internal abstract record Finding(CheckKind Kind, double PValue, bool Passed)
{
    /// <summary>The size of each check. The checks of a common trend and of stability get half each, lest eight checks doubt most sound models.</summary>
    protected const double Size = 0.05;

    public double? Statistic { get; init; }

    public bool Bootstrap { get; init; }

    /// <summary>The units whose own test speaks against the assumption.</summary>
    public IReadOnlyList<string> Units { get; init; } = [];

    public ModelCheck AsCheck(string message) => new()
    {
        Name = Kind.Name(),
        PValue = PValue,
        Statistic = Statistic,
        Bootstrap = Bootstrap,
        Passed = Passed,
        Message = message,
        Units = Units,
        Finding = this,
    };
}

/// <summary>The share of the complete observations that an estimate uses.</summary>
internal sealed record CoverageFinding(double Share, int DroppedUnits) : Finding(CheckKind.Coverage, double.NaN, Passed: Share >= 0.5);

/// <summary>The variables that plainly drift. A model lacks a trend if it has none, and only its response drifts.</summary>
internal sealed record DriftFinding(string[] Drifting, bool LacksTrend) : Finding(CheckKind.Drift, double.NaN, Passed: !LacksTrend);

/// <summary>Whether the units' errors move together. DSUR allows for that, so the check cannot fail.</summary>
internal sealed record DependenceFinding(double PValue, bool MoveTogether) : Finding(CheckKind.Dependence, PValue, Passed: true);

/// <summary>Whether the errors still move together once the means over units are taken out.</summary>
internal sealed record RemainingDependenceFinding(double PValue) : Finding(CheckKind.Dependence, PValue, Passed: PValue > Size);

/// <summary>Whether the regressor that looks least integrated may have a unit root.</summary>
internal sealed record IntegrationFinding(double PValue, string Regressor, Labels Model) : Finding(CheckKind.Integration, PValue, Passed: PValue > Size);

/// <summary>Whether the errors are stationary, and not merely because the response is.</summary>
internal sealed record CointegrationFinding(double PValue, bool StationaryResponse, bool GivenCommonTrend, Labels Model)
    : Finding(CheckKind.Cointegration, PValue, Passed: PValue <= Size && !StationaryResponse);

/// <summary>Whether all units may have the same slopes. A pooled estimator names the method to use if they have not.</summary>
internal sealed record HomogeneityFinding(double PValue, Method? IfSlopesDiffer) : Finding(CheckKind.Homogeneity, PValue, Passed: PValue > Size);

/// <summary>Whether a trend that all units share is left in the errors.</summary>
internal sealed record CommonTrendFinding(double PValue) : Finding(CheckKind.CommonTrend, PValue, Passed: PValue > Size / 2);

/// <summary>Whether the relation broke at one date.</summary>
internal sealed record StabilityFinding(double PValue, string? BreakAfter) : Finding(CheckKind.Stability, PValue, Passed: PValue > Size / 2);
