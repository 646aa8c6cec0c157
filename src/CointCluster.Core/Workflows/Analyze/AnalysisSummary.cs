using System.Globalization;

namespace CointCluster.Core.Workflows;

/// <summary>The answer of an analysis in plain sentences: the slopes first, unless none should be trusted.</summary>
internal static class AnalysisSummary
{
    public static List<string> Of(Diagnosis diagnosis, AnalysisOptions options)
    {
        var trusted = diagnosis.Support != Support.None;
        string?[] sentences =
        [
            trusted ? null : $"No slope should be trusted: {Obstacle(diagnosis)}",
            .. diagnosis.Slopes.Select((slope, j) => Describe(slope, diagnosis, trusted ? options.Null?[j] : null)),
            diagnosis.Slopes.Any(Diagnosis.ExcludesEstimate)
                ? "The interval excludes the estimate: persistent errors bias the estimate, and the interval allows for them."
                : null,
            trusted ? Choice(diagnosis) : Remedy(diagnosis),
            !diagnosis.Fails<StabilityFinding>() ? null
                : diagnosis.HasCommonTrend ? "The relation may also have broken, though a common trend can pass for a break."
                : "The relation seems to have broken, so the slope mixes two regimes. Analyze each with `--to` and `--from`.",
            trusted && diagnosis.Fails<DriftFinding>() ? "The response drifts by itself, so the model may lack a trend." : null,
        ];
        return [.. sentences.OfType<string>()];
    }

    private static string Obstacle(Diagnosis diagnosis) => diagnosis.Found<CointegrationFinding>() switch
    {
        _ when diagnosis.Found<IntegrationFinding>() is { Passed: false } failed =>
            $"{FindingText.StationaryRegressor(failed)}, and a long-run slope needs a regressor with a unit root.",
        null => "the sample is too short to check for cointegration.",
        { StationaryResponse: true } => "the response looks stationary whatever the regressors do.",
        _ => "the data show no clear long-run relation between these variables.",
    };

    private static string Remedy(Diagnosis diagnosis) => diagnosis.Fails<IntegrationFinding>()
        ? "If that regressor is exogenous, an ARDL model's slope holds (`--method pmg`). Else name it in `--stationary`, or drop the units where it is."
        : "Errors that revert very slowly can look like this, and so can a missing variable, trend or break. A longer sample may tell.";

    private static string Describe(SlopeInterval slope, Diagnosis diagnosis, double? theory)
    {
        var subject = $"{(diagnosis.MeanLeads ? "mean " : "")}long-run slope of {slope.Term}";
        var opening = diagnosis.Support == Support.None ? $"Were there a relation, the {subject} would be" : $"The {subject} is";
        var interval = (double.IsFinite(slope.Low), double.IsFinite(slope.High)) switch
        {
            (true, true) => $"a 95% interval of {Figure(slope.Low)} to {Figure(slope.High)}",
            (true, false) => $"a 95% interval from {Figure(slope.Low)} up",
            (false, true) => $"a 95% interval up to {Figure(slope.High)}",
            _ => "a 95% interval that has no ends",
        };
        var test = theory is not { } value ? "" : value < slope.Low || value > slope.High ? $" That rules out {value}." : $" That admits {value}.";
        return $"{opening} {Figure(slope.Estimate)}, with {interval}.{test}";
    }

    private static string Choice(Diagnosis diagnosis) => diagnosis switch
    {
        { HasCommonTrend: true } => "Rely on the mean of DSUR with common trends, since a trend that no variable measures moves the units together.",
        { IsWidened: true } => "Rely on DSUR's mean, since the slopes differ. Persistent errors bias it, so its interval also covers the robust one.",
        { MeanLeads: true } => "Rely on DSUR's mean, since the slopes differ and no pooled slope stands for them.",
        { Plain.Sample.Units: 1 } => "Rely on dynamic OLS, which DSUR is for one unit. Its robust interval survives persistent errors.",
        _ => "Rely on pooled DSUR, since one slope fits all units. Its robust interval survives persistent errors.",
    };

    /// <summary>A number with three decimals, or with three digits where three decimals would say too little or too much.</summary>
    private static string Figure(double value) => value.ToString(Math.Abs(value) is >= 0.01 and < 1_000 ? "F3" : "G3", CultureInfo.InvariantCulture);
}
