using System.Text.Json.Serialization;

namespace CointCluster.Contracts.Stored;

[JsonDerivedType(typeof(StoredEstimate), "estimate")]
[JsonDerivedType(typeof(StoredSimulation), "simulate")]
[JsonDerivedType(typeof(StoredTests), "test")]
[JsonDerivedType(typeof(StoredMonitoring), "monitor")]
[JsonDerivedType(typeof(StoredAnalysis), "analyze")]
internal abstract record StoredResult
{
    public required IReadOnlyList<string> Warnings { get; init; }
}

internal sealed record StoredSample(int Units, int Periods, string First, string Last, StoredOrigin Origin)
{
    public StoredUnitSpan[] Spans { get; init; } = [];
}

internal sealed record StoredUnitSpan(string Unit, string First, string Last, int Rows, string? Term);

internal sealed record StoredTests(string Model, StoredSample Sample, StoredTestOptions Settings, StoredHypothesisTest[] Tests) : StoredResult
{
    public IReadOnlyList<string> Deterministic { get; init; } = [];

    public StoredRegimeSlope[] Regimes { get; init; } = [];
}

internal sealed record StoredRegimeSlope(string? Unit, string Term, double Before, double After);

internal sealed record StoredHypothesisTest(
    string Name,
    string? Unit,
    string? Term,
    int? Rank,
    int? Lags,
    double Statistic,
    long? Df,
    double? PValue,
    string? Bound,
    double? BootstrapPValue,
    double? Critical1,
    double? Critical5,
    double? Critical10,
    string Null,
    string Verdict,
    double? RawStatistic,
    double? PublishedZ,
    string? BreakAfter);

internal sealed record StoredSimulation(
    string Design,
    string? Case,
    int Units,
    IReadOnlyList<double> Slopes,
    StoredSimulationOptions Settings,
    StoredSimulatedEstimate[] Estimates,
    StoredSimulatedTest[] Tests,
    int Failed,
    string Missing = "None") : StoredResult;

internal sealed record StoredFigure(double Value, double McError);

internal sealed record StoredSimulatedEstimate(
    string Estimator,
    string Term,
    StoredFigure Mean,
    StoredFigure Bias,
    StoredFigure Mse,
    StoredFigure? RelativeMse,
    StoredFigure Q05,
    StoredFigure Median,
    StoredFigure Q95);

internal sealed record StoredSimulatedTest(
    string Estimator, string Name, StoredFigure Size, StoredFigure? BootstrapSize, StoredFigure Q90, StoredFigure Q95, StoredFigure Q99);
