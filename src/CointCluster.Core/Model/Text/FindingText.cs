namespace CointCluster.Core;

/// <summary>Puts findings into words: in full for an estimate, and in brief for an analysis.</summary>
internal static class FindingText
{
    /// <summary>A finding with its p-value, and after a failure what to do.</summary>
    public static string Full(Finding finding) => (finding, Wording.PValue(finding.PValue)) switch
    {
        (CointegrationFinding { Passed: true } found, var p) =>
            $"The variables look cointegrated{(found.Model.Units.Length == 1 ? "" : ", in some units at least")} ({p}).",
        (CointegrationFinding { StationaryResponse: true } found, var p) =>
            $"'{found.Model.Response}' looks stationary by itself{Where(found.Model)}, so stationary errors ({p}) need not mean cointegration. " +
            "Run `test unit-root` on it.",
        (CointegrationFinding, var p) =>
            $"There is no clear sign of cointegration ({p}), so the slopes may be spurious. Look for a missing variable or trend, or run `test cointegration`.",
        (IntegrationFinding { Passed: true }, var p) => $"The regressors may be integrated ({p}).",
        (IntegrationFinding found, var p) =>
            $"{StationaryRegressor(found)} ({p}), and a long-run slope needs an integrated regressor. Run `test unit-root`, and {Remedy(found)}.",
        (HomogeneityFinding { Passed: true }, var p) => $"The slopes may be the same in all units ({p}).",
        (HomogeneityFinding { Bootstrap: true } found, var p) => $"The slopes differ between units ({p}). {Remedy(found)}",
        (HomogeneityFinding found, var p) => $"The slopes may differ between units (asymptotic {p}). {Remedy(found)}",
        (RemainingDependenceFinding found, var p) => Dependence(found, $"CD = {found.Statistic:F2}, {(found.Bootstrap ? "" : "asymptotic ")}{p}"),
        _ => throw new ArgumentException("An estimate makes no such check.", nameof(finding)),
    };

    /// <summary>A finding in one short sentence, for a table that has the p-value beside it.</summary>
    public static string Brief(Finding finding) => finding switch
    {
        CoverageFinding found => $"The estimate uses {100 * found.Share:F0}% of the complete observations" +
            $"{(found.DroppedUnits > 0 ? $", without {Wording.Count(found.DroppedUnits, "unit")}" : "")}.",
        DriftFinding { LacksTrend: true } found => $"{Names(found)} drifts, and no regressor does. Try `--trend linear`.",
        DriftFinding found => found.Drifting is [] ? "No variable plainly drifts." : $"There is drift in {Names(found)}, which the draws keep.",
        DependenceFinding found => found.MoveTogether ? "The errors move together, which DSUR uses." : "The errors show little dependence across units.",
        IntegrationFinding found => found.Passed ? "The regressors may have unit roots." : $"{StationaryRegressor(found)}.",
        CointegrationFinding { Passed: true } found => $"The variables look cointegrated{(found.GivenCommonTrend ? ", given the common trend" : "")}.",
        CointegrationFinding { StationaryResponse: true } found => $"The response looks stationary by itself{Where(found.Model)}.",
        CointegrationFinding => "There is no clear sign of cointegration.",
        HomogeneityFinding => finding.Passed ? "The slopes may be the same in all units." : "The slopes differ between units.",
        CommonTrendFinding => finding.Passed ? "No common trend shows in the errors." : "A common trend is left in the errors.",
        StabilityFinding found => found.Passed ? "There is no sign of a break at one date." : $"The relation seems to break after {found.BreakAfter}.",
        _ => throw new ArgumentException("An analysis makes no such check.", nameof(finding)),
    };

    /// <summary>The clause that names a regressor which failed the check of integration.</summary>
    public static string StationaryRegressor(IntegrationFinding finding) => $"'{finding.Regressor}' looks stationary{Where(finding.Model)}";

    private static string Where(Labels model) => model.Units.Length == 1 ? "" : " in some units";

    private static string Names(DriftFinding finding) => Wording.List(finding.Drifting.Select(name => $"'{name}'"), 3);

    private static string Remedy(IntegrationFinding finding) =>
        finding.Model.Regressors.Length > 1 ? "name what is stationary in `--stationary`" : "if it agrees use `--method pmg`, which takes both kinds";

    private static string Remedy(HomogeneityFinding finding) => finding.IfSlopesDiffer is { } method
        ? $"Use `--method {method.Name()}`, and read the mean of its slopes."
        : "Read their mean, and not the pooled slope.";

    private static string Dependence(RemainingDependenceFinding finding, string figures) =>
        finding.Passed ? $"The CD test finds no dependence beyond the means over units ({figures}), but it has little power."
        : finding.Bootstrap ? $"The means over units may miss a common factor ({figures}). Rely on the bootstrap's intervals, which allow for that."
        : $"The means over units may miss a common factor ({figures}), but without draws this test rejects far too often. Use `--bootstrap 199`.";
}
