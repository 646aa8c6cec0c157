namespace CointCluster.Core;

/// <summary>Estimates and tests in this process.</summary>
public static class PanelEstimator
{
    /// <summary>Estimates the panel's model, by default with DSUR and a bootstrap.</summary>
    /// <exception cref="InvalidInputException">The data cannot carry the model, or the options conflict.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public static EstimationResult Estimate(
        this Panel panel,
        EstimationOptions? options = null,
        IProgress<ReplicationProgress>? progress = null,
        CancellationToken cancellation = default) =>
        (EstimationResult)new EstimationJob(panel.Header, options ?? new EstimationOptions()).RunHere(panel, progress, cancellation);

    /// <summary>Tests the panel's variables for unit roots, cointegration, its rank, dependence across units, causality, equal slopes or a break.</summary>
    /// <exception cref="InvalidInputException">The data cannot carry the tests, or the options conflict.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public static TestResult Test(
        this Panel panel, TestOptions options, IProgress<ReplicationProgress>? progress = null, CancellationToken cancellation = default) =>
        (TestResult)new TestJob(panel.Header, options).RunHere(panel, progress, cancellation);

    /// <summary>Checks the panel's model, estimates it in the ways that suit the findings, and says which to rely on.</summary>
    /// <exception cref="InvalidInputException">The data cannot carry the model, or the options conflict.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public static AnalysisResult Analyze(
        this Panel panel, AnalysisOptions? options = null, IProgress<ReplicationProgress>? progress = null, CancellationToken cancellation = default) =>
        (AnalysisResult)new AnalysisJob(panel.Header, options ?? new AnalysisOptions()).RunHere(panel, progress, cancellation);

    /// <summary>Calibrates the panel's relation on its early periods, and watches the later ones for a break.</summary>
    /// <exception cref="InvalidInputException">The data cannot carry the calibration, or the options conflict.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public static MonitorResult Monitor(
        this Panel panel, MonitorOptions options, IProgress<ReplicationProgress>? progress = null, CancellationToken cancellation = default) =>
        (MonitorResult)new MonitorJob(panel.Header, options).RunHere(panel, progress, cancellation);
}
