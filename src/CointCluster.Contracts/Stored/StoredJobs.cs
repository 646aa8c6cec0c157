using System.Text.Json.Serialization;

namespace CointCluster.Contracts.Stored;

[JsonDerivedType(typeof(StoredEstimationJob), "estimate")]
[JsonDerivedType(typeof(StoredSimulationJob), "simulate")]
[JsonDerivedType(typeof(StoredTestJob), "test")]
[JsonDerivedType(typeof(StoredMonitorJob), "monitor")]
[JsonDerivedType(typeof(StoredAnalysisJob), "analyze")]
[JsonDerivedType(typeof(StoredTwinJob), "twin")]
internal abstract record StoredJob
{
    public string? TraceParent { get; init; }
}

internal sealed record StoredEstimationJob(StoredPanelHeader Header, EstimationOptions Options) : StoredJob;

internal sealed record StoredTestJob(StoredPanelHeader Header, TestOptions Options) : StoredJob;

internal sealed record StoredMonitorJob(StoredPanelHeader Header, MonitorOptions Options) : StoredJob;

internal sealed record StoredAnalysisJob(StoredPanelHeader Header, AnalysisOptions Options) : StoredJob;

internal sealed record StoredSimulationJob(StoredDesign Design, SimulationOptions Options) : StoredJob;

internal sealed record StoredTwinJob(StoredPanelHeader Header, Twin Twin, SimulationOptions Options) : StoredJob;

internal sealed record StoredPanelHeader(StoredLabels Labels, string[] Periods, PanelOrigin Origin);

internal sealed record StoredLabels(string[] Units, string[] Responses, string[] Regressors, string[] Dummies, StoredLagTerm[]? Equation);

internal sealed record StoredLagTerm(int Variable, int Lag);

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
