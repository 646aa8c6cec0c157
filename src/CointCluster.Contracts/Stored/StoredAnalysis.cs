namespace CointCluster.Contracts.Stored;

internal sealed record StoredAnalysisJob(StoredPanelHeader Header, StoredAnalysisOptions Options) : StoredJob;

internal sealed record StoredAnalysisOptions(
    string Trend, bool Seasonal, bool TimeEffects, IReadOnlyList<double>? Null, int? Bootstrap, long Seed, int? Threads, string? Inputs);

internal sealed record StoredAnalysis(
    StoredAnalysisOptions Settings,
    string Support,
    IReadOnlyList<string> Summary,
    StoredSlopeInterval[] Slopes,
    StoredCheck[] Checks,
    StoredComparedEstimator[] Estimators,
    StoredEstimate Estimate,
    StoredAnalysisStep[] Steps) : StoredResult;

internal sealed record StoredSlopeInterval(string Term, double Estimate, double Low, double High);

internal sealed record StoredComparedEstimator(string Title, string Interval, StoredSlopeInterval[] Slopes);

internal sealed record StoredAnalysisStep(string Name, string Command, IReadOnlyList<string> Sources);
