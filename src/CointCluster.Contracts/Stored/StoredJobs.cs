using System.Text.Json.Serialization;

namespace CointCluster.Contracts.Stored;

[JsonDerivedType(typeof(StoredEstimationJob), "estimate")]
[JsonDerivedType(typeof(StoredSimulationJob), "simulate")]
[JsonDerivedType(typeof(StoredTestJob), "test")]
[JsonDerivedType(typeof(StoredMonitorJob), "monitor")]
[JsonDerivedType(typeof(StoredAnalysisJob), "analyze")]
internal abstract record StoredJob
{
    public string? TraceParent { get; init; }
}

internal sealed record StoredEstimationJob(StoredPanelHeader Header, StoredEstimationOptions Options) : StoredJob;

internal sealed record StoredTestJob(StoredPanelHeader Header, StoredTestOptions Options) : StoredJob;

internal sealed record StoredSimulationJob(StoredDesign Design, StoredSimulationOptions Options) : StoredJob;

internal sealed record StoredPanelHeader(StoredLabels Labels, string[] Periods, StoredOrigin Origin);

internal sealed record StoredLabels(string[] Units, string[] Responses, string[] Regressors, string[] Dummies, StoredLagTerm[]? Equation);

internal sealed record StoredLagTerm(int Variable, int Lag);

internal sealed record StoredOrigin(
    string? UnitColumn,
    string? TimeColumn,
    IReadOnlyList<string> Units,
    IReadOnlyList<string> ExcludedUnits,
    string? From,
    string? To,
    IReadOnlyList<string> Where,
    IReadOnlyList<string> System,
    bool StrictBalance,
    string DecimalMark,
    IReadOnlyDictionary<string, string> FileOptions,
    IReadOnlyList<string> DroppedUnits,
    IReadOnlyList<string> Warnings,
    bool Unbalanced = false,
    long? Available = null)
{
    public IReadOnlyList<string> Stationary { get; init; } = [];
}

internal sealed record StoredDesign(
    string Name,
    string? Case,
    int Regressors,
    double[] Slopes,
    double[][]? Transition,
    double[][]? Covariance,
    int BurnIn,
    int? Leads,
    int? Lags,
    StoredLevelsProcess? Levels,
    string Missing = "None");

internal sealed record StoredLevelsProcess(double[][][] Lags, double[][]? MovingAverage, double[][] Covariance);
