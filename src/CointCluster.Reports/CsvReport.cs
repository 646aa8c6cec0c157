using static CointCluster.Core.CsvField;

namespace CointCluster.Reports;

/// <summary>Results as one CSV table, in which the <c>kind</c> column tells the sorts of row apart.</summary>
internal static class CsvReport
{
    public static void Write(TextWriter output, IReadOnlyList<EstimationResult> results, bool withMethod)
    {
        var unbalanced = results.Any(result => result.Sample.Spans.Count > 0);
        var table = new CsvTable(
        [
            .. Names("unit term estimate std_error t p_value ci_low ci_high bootstrap_p_value bootstrap_ci_low bootstrap_ci_high kind name statistic df"),
            .. Names("method", withMethod),
            .. Names("first last", unbalanced || results.Any(result => result.Windows.Count > 0)),
            .. Names("robust_p_value robust_ci_low robust_ci_high passed message"),
            .. Names("rows", unbalanced),
            .. Names("half_life", results.Any(result => result.Adjustment.Count > 0)),
        ]);
        foreach (var result in results)
            AddEstimate(table, result, withMethod ? [("method", result.Method)] : []);
        table.Write(output);
    }

    /// <summary>Writes the residuals of estimates. The response and the method get a column only if there are several.</summary>
    public static void WriteResiduals(TextWriter output, IReadOnlyList<EstimationResult> results)
    {
        var systems = results.Any(result => result.Residuals?.Series.DistinctBy(series => series.Response).Count() > 1);
        var table = new CsvTable([.. Names("unit time"), .. Names("response", systems), .. Names("fitted error"), .. Names("method", results.Count > 1)]);
        foreach (var result in results)
        {
            if (result.Residuals is { } residuals)
                table.Add(ResidualRow.Of(residuals), results.Count > 1 ? [("method", result.Method)] : []);
        }

        table.Write(output);
    }

    public static void Write(TextWriter output, IReadOnlyList<SimulationResult> results)
    {
        var table = new CsvTable([.. Released<SimulatedEstimate>().Append("kind").Union(Released<SimulatedTest>()), .. Names("case periods slopes failed")]);
        foreach (var result in results)
        {
            var slopes = result.Slopes.Distinct().Count() == 1 ? [result.Slopes[0]] : result.Slopes;
            (string, object?)[] run = [("case", result.Case), ("periods", result.Settings.Periods), ("slopes", slopes), ("failed", result.Failed)];
            table.Add(result.Estimates, [("kind", "estimate"), .. run]).Add(result.Tests, [("kind", "test"), .. run]).AddNewFields(result, run);
        }

        table.Write(output);
    }

    /// <summary>Writes tests. Tests that search for a break add its date, and rows named <c>regime</c> with the slopes on either side.</summary>
    public static void Write(TextWriter output, TestResult result)
    {
        var table = new CsvTable(
        [
            .. Names("name unit term p_bound null verdict statistic df p_value bootstrap_p_value critical_1 critical_5 critical_10 lags rank"),
            .. Names("raw_statistic published_z"),
            .. Names("break_after", result.Tests.Any(test => test.BreakAfter is not null)),
            .. Names("before after", result.Regimes.Count > 0),
        ]);
        table.Add(result.Tests).Add(result.Regimes, ("name", "regime")).AddNewFields(result).Write(output);
    }

    /// <summary>Writes an analysis: the leading slopes, each estimator's, and the checks.</summary>
    public static void Write(TextWriter output, AnalysisResult result)
    {
        var table = new CsvTable(Names("kind name term estimate ci_low ci_high passed message p_value statistic"));
        table.Add(result.Slopes, ("kind", "slope"), ("passed", result.Support != Support.None), ("message", string.Join(' ', result.Summary)));
        foreach (var estimator in result.Estimators)
            table.Add(estimator.Slopes, ("kind", "estimator"), ("name", estimator.Title));
        table.Add(result.Checks, ("kind", "check")).AddNewFields(result).Write(output);
    }

    /// <summary>Writes a result whose released form is one list of rows.</summary>
    public static void Write<T>(TextWriter output, Result result, IEnumerable<T> rows) =>
        new CsvTable(Released<T>()).Add(rows).AddNewFields(result).Write(output);

    public static void Write(TextWriter output, Panel panel)
    {
        output.Write(string.Join(',', ["unit", "time", .. panel.Variables.Select(Text)]) + '\n');
        var columns = panel.Variables.Select(name => Array.IndexOf(panel.Labels.Variables, name)).ToArray();
        var periods = panel.Periods.Select(Text).ToArray();
        foreach (var (i, unit) in panel.Units.Select(Text).Index())
        {
            var series = panel.Sample.Unit(i);
            for (var t = 0; t < periods.Length; t++)
            {
                if (panel.Sample.Shape.Coverage is not null && columns.All(column => double.IsNaN(series[t, column])))
                    continue;
                output.Write(unit);
                output.Write(',');
                output.Write(periods[t]);
                foreach (var column in columns)
                {
                    output.Write(',');
                    output.Write(Number(series[t, column]));
                }

                output.Write('\n');
            }
        }
    }

    private static void AddEstimate(CsvTable table, EstimationResult result, (string, object?)[] method)
    {
        (string, object?)[] Kind(string kind) => [("kind", kind), .. method];
        IEnumerable<Coefficient> OfSystems(Func<ErrorCorrectionModel, IEnumerable<Coefficient>> rows) =>
            from system in result.Systems from row in rows(system) select row with { Unit = system.Unit };
        table.Add(result.Coefficients, Kind("slope"));
        table.Add(result.Pooled, Kind("pooled"));
        table.Add(result.Deterministic, Kind("deterministic"));
        table.Add(result.Restricted, Kind("restricted"));
        table.Add(OfSystems(system => system.Loadings), Kind("loading"));
        table.Add(OfSystems(system => system.ShortRun), Kind("short_run"));
        table.Add(result.Tests, Kind("test"));
        table.Add(result.Mean, Kind("mean"));
        table.Add(result.GroupT, Kind("group_t"));
        table.Add(result.Adjustment, Kind("adjustment"));
        table.Add(result.ShortRun, Kind("short_run"));
        if (result.LogLikelihood is { } logLikelihood)
            table.AddRow([.. Kind("log_likelihood"), ("estimate", logLikelihood)]);
        table.Add(result.Checks, Kind("check"));
        table.Add(result.Sample.Spans, Kind("span"));
        foreach (var window in result.Windows)
        {
            (string, object?)[] span = [("first", window.First), ("last", window.Last)];
            table.Add(window.Coefficients, [.. Kind("window_slope"), .. span]);
            table.Add(window.Pooled, [.. Kind("window_pooled"), .. span]);
            table.Add(window.Tests, [.. Kind("window_test"), .. span]);
            table.Add(window.Mean, [.. Kind("window_mean"), .. span]);
        }

        table.AddNewFields(result, method);
    }

    private static string[] Names(string names, bool present = true) => present ? names.Split(' ') : [];

    private static IEnumerable<string> Released<T>() => from column in Field.Columns(typeof(T)) where !column.IsAdded select column.Name;
}
