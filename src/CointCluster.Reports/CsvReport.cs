using static CointCluster.Core.CsvField;

namespace CointCluster.Reports;

/// <summary>Results as one CSV table, in which the <c>kind</c> column tells the sorts of row apart.</summary>
internal static class CsvReport
{
    public static void Write(TextWriter output, IReadOnlyList<EstimationResult> results, bool withMethod)
    {
        var unbalanced = results.Any(result => result.Sample.Spans.Count > 0);
        string[] methods = withMethod ? ["method"] : [], windows = unbalanced || results.Any(result => result.Windows.Count > 0) ? ["first", "last"] : [];
        string[] header =
        [
            .. Columns.Coefficient.Names.Except(Columns.Robust).Append("kind").Union(Columns.Test.Names), .. methods, .. windows,
            .. Columns.Robust, "passed", "message", .. unbalanced ? ["rows"] : Array.Empty<string>(),
            .. results.Any(result => result.Adjustment.Count > 0) ? ["half_life"] : Array.Empty<string>(),
        ];
        Line(output, header);
        foreach (var result in results)
        {
            (string, string)[] Kind(string kind) => withMethod ? [("kind", kind), ("method", result.Method.Name())] : [("kind", kind)];
            IEnumerable<Coefficient> OfSystems(Func<ErrorCorrectionModel, IEnumerable<Coefficient>> rows) =>
                from system in result.Systems from row in rows(system) select row with { Unit = system.Unit };
            Rows(output, header, result.Coefficients, Columns.Coefficient, Kind("slope"));
            Rows(output, header, result.Pooled, Columns.Coefficient, Kind("pooled"));
            Rows(output, header, result.Deterministic, Columns.Coefficient, Kind("deterministic"));
            Rows(output, header, result.Restricted, Columns.Coefficient, Kind("restricted"));
            Rows(output, header, OfSystems(system => system.Loadings), Columns.Coefficient, Kind("loading"));
            Rows(output, header, OfSystems(system => system.ShortRun), Columns.Coefficient, Kind("short_run"));
            Rows(output, header, result.Tests, Columns.Test, Kind("test"));
            Rows(output, header, result.Mean, Columns.Coefficient, Kind("mean"));
            Rows(output, header, result.GroupT, Columns.Coefficient, Kind("group_t"));
            Rows(output, header, result.Adjustment, Columns.Adjustment, Kind("adjustment"));
            Rows(output, header, result.ShortRun, Columns.Coefficient, Kind("short_run"));
            if (result.LogLikelihood is { } logLikelihood)
                Rows(output, header, [logLikelihood], new Columns<double>([], [("estimate", value => value)]), Kind("log_likelihood"));
            foreach (var check in result.Checks)
                Rows(output, header, [check], Columns.Check, [.. Kind("check"), ("passed", check.Passed ? "true" : "false")]);
            Rows(output, header, result.Sample.Spans, Columns.Span, Kind("span"));
            foreach (var window in result.Windows)
            {
                (string, string)[] span = [("first", Text(window.First)), ("last", Text(window.Last))];
                Rows(output, header, window.Coefficients, Columns.Coefficient, [.. Kind("window_slope"), .. span]);
                Rows(output, header, window.Pooled, Columns.Coefficient, [.. Kind("window_pooled"), .. span]);
                Rows(output, header, window.Tests, Columns.Test, [.. Kind("window_test"), .. span]);
                Rows(output, header, window.Mean, Columns.Coefficient, [.. Kind("window_mean"), .. span]);
            }
        }
    }

    /// <summary>The response and the method get a column only if there are several.</summary>
    public static void WriteResiduals(TextWriter output, IReadOnlyList<EstimationResult> results)
    {
        var systems = results.Any(result => result.Residuals?.Series.DistinctBy(series => series.Response).Count() > 1);
        var columns = systems ? ResidualRow.Columns : ResidualRow.Columns with { Texts = ResidualRow.Columns.Texts[..2] };
        string[] header = [.. columns.Names, .. results.Count > 1 ? ["method"] : Array.Empty<string>()];
        Line(output, header);
        foreach (var result in results)
        {
            if (result.Residuals is { } residuals)
                Rows(output, header, ResidualRow.Of(residuals), columns, results.Count > 1 ? [("method", result.Method.Name())] : []);
        }
    }

    public static void Write(TextWriter output, IReadOnlyList<SimulationResult> results)
    {
        string[] header = [.. Columns.SimulatedEstimate.Names.Append("kind").Union(Columns.SimulatedTest.Names), "case", "periods", "slopes", "failed"];
        Line(output, header);
        foreach (var result in results)
        {
            var slopes = result.Slopes.Distinct().Count() == 1 ? [result.Slopes[0]] : result.Slopes;
            (string, string)[] run =
            [
                ("case", Text(result.Case)), ("periods", Number(result.Settings.Periods)),
                ("slopes", string.Join(' ', slopes.Select(slope => Number(slope)))), ("failed", Number(result.Failed)),
            ];
            Rows(output, header, result.Estimates, Columns.SimulatedEstimate, [("kind", "estimate"), .. run]);
            Rows(output, header, result.Tests, Columns.SimulatedTest, [("kind", "test"), .. run]);
        }
    }

    /// <summary>Tests that search for a break add its date, and rows named <c>regime</c> with the slopes on either side.</summary>
    public static void Write(TextWriter output, TestResult result)
    {
        var dated = result.Tests.Any(test => test.BreakAfter is not null);
        var columns = dated ? TestReport.DatedRow : TestReport.Row;
        string[] header = [.. TestReport.Row.Names.Union(columns.Names).Union(result.Regimes.Count > 0 ? TestReport.Regime.Names : [])];
        Line(output, header);
        Rows(output, header, result.Tests, columns, []);
        if (result.Regimes.Count > 0)
            Rows(output, header, result.Regimes, TestReport.Regime, [("name", "regime")]);
    }

    /// <summary>The leading slopes, each estimator's, and the checks.</summary>
    public static void Write(TextWriter output, AnalysisResult result)
    {
        string[] header = ["kind", .. Columns.Check.Names.Take(1), .. AnalysisReport.Slope.Names, "passed", .. Columns.Check.Names.Skip(1)];
        Line(output, header);
        var support = ("passed", result.Support == Support.None ? "false" : "true");
        Rows(output, header, result.Slopes, AnalysisReport.Slope, [("kind", "slope"), support, ("message", Text(string.Join(' ', result.Summary)))]);
        foreach (var estimator in result.Estimators)
            Rows(output, header, estimator.Slopes, AnalysisReport.Slope, [("kind", "estimator"), ("name", Text(estimator.Title))]);
        foreach (var check in result.Checks)
            Rows(output, header, [check], Columns.Check, [("kind", "check"), ("passed", check.Passed ? "true" : "false")]);
    }

    public static void Write(TextWriter output, Panel panel)
    {
        Line(output, ["unit", "time", .. panel.Variables.Select(Text)]);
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

    public static void Write<T>(TextWriter output, IEnumerable<T> rows, Columns<T> columns)
    {
        Header(output, columns);
        Rows(output, [.. columns.Names], rows, columns, []);
    }

    public static void Header<T>(TextWriter output, Columns<T> columns) => Line(output, [.. columns.Names]);

    public static void Row<T>(TextWriter output, T row, Columns<T> columns) => Rows(output, [.. columns.Names], [row], columns, []);

    private static void Rows<T>(TextWriter output, string[] header, IEnumerable<T> rows, Columns<T> columns, (string Name, string Field)[] constants)
    {
        var fields = new string[header.Length];
        foreach (var (name, field) in constants)
            fields[Array.IndexOf(header, name)] = field;
        foreach (var row in rows)
        {
            foreach (var (name, text) in columns.Texts)
                fields[Array.IndexOf(header, name)] = Text(text(row));
            foreach (var (name, number) in columns.Numbers)
                fields[Array.IndexOf(header, name)] = Number(number(row));
            Line(output, fields);
        }
    }

    private static void Line(TextWriter output, string[] fields) => output.Write(string.Join(',', fields) + '\n');
}
