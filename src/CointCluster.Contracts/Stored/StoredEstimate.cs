namespace CointCluster.Contracts.Stored;

internal sealed record StoredEstimate(
    string Method,
    string Model,
    StoredSample Sample,
    StoredSettings Settings,
    StoredCoefficient[] Coefficients,
    StoredCoefficient[] Pooled,
    StoredCoefficient[] Deterministic,
    StoredCoefficient[] Restricted,
    StoredSystem[] Systems,
    StoredWaldTest[] Tests,
    StoredWindow[] Windows,
    int FailedDraws,
    StoredExhibits? Exhibits) : StoredResult
{
    public StoredCoefficient[] Mean { get; init; } = [];

    public StoredCheck[] Checks { get; init; } = [];

    public IReadOnlyList<IReadOnlyList<double>> Covariance { get; init; } = [];

    public IReadOnlyList<IReadOnlyList<double>> MeanCovariance { get; init; } = [];

    public StoredCoefficient[] GroupT { get; init; } = [];

    public StoredResiduals? Residuals { get; init; }

    public StoredAdjustment[] Adjustment { get; init; } = [];

    public StoredCoefficient[] ShortRun { get; init; } = [];

    public double? LogLikelihood { get; init; }
}

internal sealed record StoredAdjustment(StoredCoefficient Speed, double? HalfLife);

internal sealed record StoredResiduals(IReadOnlyList<string> Periods, StoredUnitResiduals[] Series);

internal sealed record StoredUnitResiduals(string Unit, string Response, IReadOnlyList<double> Fitted, IReadOnlyList<double> Errors);

internal sealed record StoredCheck(
    string Name, double PValue, bool Bootstrap, bool Passed, string Message, IReadOnlyList<string> Units, double? Statistic = null);

internal sealed record StoredSettings(
    StoredEstimationOptions Requested, StoredEstimationOptions Used, IReadOnlyList<string> Deterministic, StoredUnitSettings[] Units);

internal sealed record StoredUnitSettings(string Unit, int? Leads, int? Lags, int? ArOrder, int? VarOrder, double? Bandwidth);

internal sealed record StoredCoefficient(
    string? Unit,
    string Term,
    double Estimate,
    double? StdError,
    double? T,
    double? PValue,
    double? CiLow,
    double? CiHigh,
    double? BootstrapPValue,
    double? BootstrapCiLow,
    double? BootstrapCiHigh,
    double? RobustPValue,
    double? RobustCiLow,
    double? RobustCiHigh);

internal sealed record StoredWaldTest(string Name, string? Unit, double Statistic, int Df, double PValue, double? BootstrapPValue);

internal sealed record StoredWindow(string First, string Last, StoredCoefficient[] Coefficients, StoredCoefficient[] Pooled, StoredWaldTest[] Tests)
{
    public StoredCoefficient[] Mean { get; init; } = [];
}

internal sealed record StoredSystem(
    string Unit,
    IReadOnlyList<string> Variables,
    IReadOnlyList<double> Eigenvalues,
    double LogLikelihood,
    IReadOnlyList<IReadOnlyList<double>> Vectors,
    StoredCoefficient[] Loadings,
    StoredCoefficient[] ShortRun,
    IReadOnlyList<IReadOnlyList<double>> Covariance,
    IReadOnlyList<IReadOnlyList<IReadOnlyList<double>>> LevelsVar,
    IReadOnlyList<IReadOnlyList<double>> TrendWeights,
    IReadOnlyList<IReadOnlyList<double>> TrendLoadings,
    IReadOnlyList<IReadOnlyList<IReadOnlyList<double>>> ImpulseResponses);

internal sealed record StoredExhibits(string[] Units, double[][] Correlations, string[] Periods, double[][] Errors, StoredDrawExhibit[] Draws);

internal sealed record StoredDrawExhibit(string Name, int? Df, double Observed, double[] Quantiles);
