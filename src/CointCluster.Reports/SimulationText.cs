using static CointCluster.Reports.Page;

namespace CointCluster.Reports;

/// <summary>A simulation for reading.</summary>
internal static class SimulationText
{
    public static void Write(Page page, SimulationResult result, bool allUnits)
    {
        var settings = result.Settings;
        var units = Wording.Count(result.Units, "unit");
        var missing = result.Missing == MissingPattern.None ? "" : $", missing {result.Missing.Name()}";
        static string Count(int? count) => count is null or ModelOptions.Auto ? "auto" : Fixed(count, 0);
        page.Heading(
            $"Monte Carlo: {result.Design}{(result.Case is null ? "" : $", case {result.Case}")}{missing}",
            ("Samples", FormattableString.Invariant(
                $"{settings.Replications:N0} of {units} and {settings.Periods:N0} periods, {result.Failed:N0} failed, seed {settings.Seed}")),
            ("Model",
                $"leads {Count(settings.Leads)}, lags {Count(settings.Lags)}, controls {settings.Controls.Name()}, trend {settings.Trend.Name()}, " +
                $"{(settings.TimeEffects ? "time effects, " : "")}{(settings.CommonTrends ? "common trends, " : "")}long run {settings.LongRun.Name()}"),
            ("Bootstrap", settings.Bootstrap > 1 ? $"{settings.Bootstrap} draws for each sample, {settings.Resample.Name()}" : null));

        var everyUnit = allUnits || result.Units <= 5;
        page.Table(
            $"Estimates (Monte Carlo errors in brackets; relative MSE is against the design's plainest estimator, when run)",
            ["Estimator", "Term", "Mean", "Bias", "MSE", "Relative MSE", "5%", "Median", "95%"],
            labels: 2,
            result.Estimates.Where(e => result.Units == 1 ? e.Term != "all" : everyUnit || e.Term.Split('_')[0] is "all" or "mean" or "beta").Select(e => new[]
            {
                e.Estimator, e.Term, Figure(e.Mean, 3), Figure(e.Bias, 4), $"{Number(e.Mse.Value)} ({Number(e.Mse.McError)})", Figure(e.RelativeMse, 3),
                Figure(e.Q05, 3), Figure(e.Median, 3), Figure(e.Q95, 3),
            }));
        page.Table(
            $"Tests of {(settings.Null is null ? "the true slopes" : "the slopes in --null")} at 5%: rejection rates, and quantiles of the statistic",
            ["Estimator", "Test", "Bootstrap", "Asymptotic", "90%", "95%", "99%"],
            labels: 2,
            result.Tests.Select(t => new[]
            {
                t.Estimator, t.Name, Figure(t.BootstrapSize, 3), Figure(t.Size, 3), Figure(t.Q90, 2), Figure(t.Q95, 2), Figure(t.Q99, 2),
            }));
        WriteIntervals(page, result);
        if (result.Tests.Any(test => test.IsCheck))
            page.Line($"For a check, the rates are those of failing, and the quantiles are those of its p-value.");
        if (settings.Bootstrap == 1)
            page.Hint("Use --bootstrap 39 to measure the robust tests, the mean and the checks too.");
        if (!everyUnit && result.Estimates.Count > 0)
            page.Hint("Use --all-units, or --format json or csv, for every unit's slopes.");
    }

    private static void WriteIntervals(Page page, SimulationResult result)
    {
        var terms = result.Intervals.Select(row => row.Term).Distinct().ToList();
        var truth = terms.Select((term, j) => $"{Number(result.Slopes.Where((_, slope) => slope % terms.Count == j).Average())} for {term}");
        foreach (var slopes in result.Intervals.GroupBy(row => row.Slope))
        {
            var subject = slopes.Key == SimulatedInterval.Mean ? $"The mean slope, which is {string.Join(" and ", truth)}" : "Each unit's own slope";
            page.Table(
                $"{subject}: estimates and 95% intervals (Monte Carlo errors in brackets)",
                ["Estimator", "Term", "Bias", "Root MSE", "Coverage", "Median width", "Open", "Refused"],
                labels: 2,
                slopes.Select(row => new[]
                {
                    row.Estimator, row.Term, Figure(row.Bias, 4), Figure(row.Rmse, 4), Figure(row.Coverage, 3),
                    row.Width is null ? "open" : Number(row.Width), Fixed(row.Open, 3), Fixed(row.Refused, 3),
                }));
        }

        if (result.Intervals.Count > 0)
            page.Line($"Each method has the slope and the interval that `estimate` leads with. Trust those that cover near 0.95, and of those the narrowest.");
    }

    private static string Figure(Simulated? figure, int decimals) =>
        figure is { } known ? $"{Fixed(known.Value, decimals)} ({Fixed(known.McError, decimals)})" : "";
}
