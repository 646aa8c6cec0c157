namespace CointCluster.Reports;

/// <summary>The names and order of the fields that releases have written, which are a contract.</summary>
/// <remarks>A new property needs no line here: it follows these fields by itself. Append its name once it is released, and change nothing else.</remarks>
internal static class ReleasedLayouts
{
    private const string CoefficientFields = "unit term estimate std_error t p_value ci_low ci_high bootstrap_p_value bootstrap_ci_low bootstrap_ci_high " +
        "robust_p_value robust_ci_low robust_ci_high";

    /// <summary>A type's layout; null if its fields are its properties in the order of their declaration.</summary>
    public static Layout? Of(Type record) => OfEstimates(record) ?? OfTests(record) ?? OfAnalyses(record) ?? OfAlarms(record) ?? OfSimulations(record)
        ?? OfInspections(record);

    private static Layout? OfEstimates(Type record) => record.Name switch
    {
        nameof(EstimationResult) => new Layout<EstimationResult>(
                "method model sample settings coefficients pooled mean group_t covariance mean_covariance deterministic adjustment short_run " +
                "log_likelihood restricted systems tests checks windows residuals failed warnings")
            .With("method", result => result.Method.Name())
            .With("settings", ResultSettings.Of)
            .With("residuals", result => result.Residuals is { } residuals ? ResidualRow.Of(residuals) : null, optional: true)
            .Rename(nameof(EstimationResult.FailedDraws), "failed"),
        nameof(EstimationSample) => new Layout<EstimationSample>("units periods first last dropped_units observations available spans")
            .With("dropped_units", sample => sample.Origin.DroppedUnits)
            .With("available", sample => sample.Origin.Available)
            .Without(nameof(EstimationSample.Origin)),
        nameof(UnitSpan) => new Layout(record, "unit term first last rows"),
        nameof(UnitSettings) => new Layout(record, "unit leads lags ar_order var_order bandwidth"),
        nameof(Coefficient) => new Layout(record, CoefficientFields),
        nameof(Adjustment) => new Layout<Adjustment>($"{CoefficientFields} half_life").Inline(nameof(Adjustment.Speed)),
        nameof(ErrorCorrectionModel) => new Layout<ErrorCorrectionModel>(
                "unit variables rank eigenvalues log_likelihood vectors loadings short_run covariance levels_var trend_weights trend_loadings " +
                "impulse_responses")
            .With("rank", model => model.Vectors.Count),
        nameof(WaldTest) => new Layout<WaldTest>("name unit statistic df p_value bootstrap_p_value").With("df", test => (double)test.Df),
        nameof(ModelCheck) => new Layout(record, "name message p_value statistic passed bootstrap units"),
        nameof(WindowEstimate) => new Layout(record, "first last coefficients pooled mean tests"),
        nameof(ResidualRow) => new Layout(record, "unit time response fitted error"),
        _ => null,
    };

    private static Layout? OfTests(Type record) => record.Name switch
    {
        nameof(TestResult) => new Layout<TestResult>("test model sample settings tests regimes warnings")
            .With("test", result => result.Settings.Kind.Name())
            .With("settings", ResultSettings.Of)
            .Without(nameof(TestResult.Deterministic)),
        nameof(HypothesisTest) => new Layout<HypothesisTest>(
                "name unit term p_bound null verdict break_after statistic df p_value bootstrap_p_value critical_1 critical_5 critical_10 lags rank " +
                "raw_statistic published_z")
            .Rename(nameof(HypothesisTest.Bound), "p_bound")
            .Rename(nameof(HypothesisTest.Critical1), "critical_1")
            .Rename(nameof(HypothesisTest.Critical5), "critical_5")
            .Rename(nameof(HypothesisTest.Critical10), "critical_10"),
        nameof(RegimeSlope) => new Layout(record, "unit term before after"),
        _ => null,
    };

    private static Layout? OfAnalyses(Type record) => record.Name switch
    {
        nameof(AnalysisResult) => new Layout<AnalysisResult>("model support summary slopes checks estimators steps sample settings estimate warnings")
            .With("model", result => result.Estimate.Model)
            .With("sample", result => result.Estimate.Sample)
            .With("settings", ResultSettings.Of),
        nameof(SlopeInterval) => new Layout<SlopeInterval>("term estimate ci_low ci_high")
            .Rename(nameof(SlopeInterval.Low), "ci_low")
            .Rename(nameof(SlopeInterval.High), "ci_high"),
        nameof(ComparedEstimator) => new Layout(record, "title interval slopes"),
        nameof(AnalysisStep) => new Layout(record, "name command sources"),
        _ => null,
    };

    private static Layout? OfAlarms(Type record) => record.Name switch
    {
        nameof(MonitorResult) => new Layout<MonitorResult>("model sample settings alarm warnings")
            .With("settings", ResultSettings.Of)
            .Without(nameof(MonitorResult.Deterministic)),
        nameof(Alarm) => new Layout<Alarm>(
                "raised period units shared status message calibrate_to monitor_periods false_alarms bootstrap threshold path awaiting withdrawn warnings")
            .With("message", AlarmReport.Verdict)
            .With("path", AlarmRow.Of)
            .Inline(nameof(Alarm.Plan))
            .Without(nameof(Alarm.SharedWeight)),
        nameof(MonitorPlan) => new Layout<MonitorPlan>("calibrate_to monitor_periods false_alarms bootstrap").Rename(nameof(MonitorPlan.Draws), "bootstrap"),
        nameof(AlarmRow) => new Layout<AlarmRow>("period statistic threshold own shared").Inline(nameof(AlarmRow.Point)),
        nameof(WithdrawnAlarm) => new Layout<WithdrawnAlarm>("period units data_version").Rename(nameof(WithdrawnAlarm.Version), "data_version"),
        _ => null,
    };

    private static Layout? OfSimulations(Type record) => record.Name switch
    {
        nameof(SimulationResult) => new Layout<SimulationResult>("design settings estimates tests failed warnings")
            .With("settings", ResultSettings.Of)
            .Without(nameof(SimulationResult.Case), nameof(SimulationResult.Missing), nameof(SimulationResult.Units), nameof(SimulationResult.Slopes)),
        nameof(SimulatedEstimate) => new Layout(record, $"estimator term {WithErrors("mean bias mse relative_mse q05 median q95")}"),
        nameof(SimulatedTest) => new Layout(record, $"estimator name {WithErrors("size bootstrap_size q90 q95 q99")}"),
        _ => null,
    };

    private static Layout? OfInspections(Type record) => record.Name switch
    {
        nameof(Inspection) => new Layout<Inspection>("units periods first last unit time sources variables coverage rows warnings")
            .With("units", data => data.Units.Count)
            .Rename(nameof(Inspection.UnitColumn), "unit")
            .Rename(nameof(Inspection.TimeColumn), "time")
            .Rename(nameof(Inspection.Units), "coverage"),
        nameof(SourceDescription) => new Layout(record, "name format layout"),
        nameof(VariableCoverage) => new Layout(record, "name label observations"),
        nameof(UnitCoverage) => new Layout(record, "unit first last picture gaps"),
        nameof(ReadRow) => new Layout<ReadRow>("unit time values").Rename(nameof(ReadRow.Period), "time"),
        _ => null,
    };

    private static string WithErrors(string figures) => string.Join(' ', figures.Split(' ').Select(figure => $"{figure} {figure}_mc_error"));
}
