using CointCluster.Reports.Papers;

namespace CointCluster.Reports;

/// <summary>The forms that a result can be written in.</summary>
public enum ReportFormat
{
    /// <summary>Aligned text, rounded for reading.</summary>
    Table,

    /// <summary>Everything, at full precision.</summary>
    Json,

    /// <summary>One row for each coefficient or test, at full precision.</summary>
    Csv,

    /// <summary>The tables as Markdown.</summary>
    Markdown,

    /// <summary>The tables as a LaTeX fragment, with booktabs.</summary>
    Latex,

    /// <summary>One self-contained page with figures. An estimate has more of them under <see cref="EstimationOptions.Exhibits"/>.</summary>
    Html,
}

/// <summary>Writes results. The same result always gives the same bytes.</summary>
public static class Report
{
    /// <summary>Writes a result. Only JSON and HTML include the warnings.</summary>
    /// <param name="result">The result.</param>
    /// <param name="output">Where to write.</param>
    /// <param name="format">The form.</param>
    /// <param name="allUnits">Whether a table lists every unit, however many there are.</param>
    public static void Write(Result result, TextWriter output, ReportFormat format = ReportFormat.Table, bool allUnits = false) =>
        Write([result], false, output, format, allUnits, null);

    /// <summary>Writes several estimates of one model: side by side, or in JSON as an array.</summary>
    public static void WriteComparison(
        IReadOnlyList<EstimationResult> results, TextWriter output, ReportFormat format = ReportFormat.Table, bool allUnits = false) =>
        Write(results, true, output, format, allUnits, null);

    /// <summary>Writes a panel as long CSV: unit, time, and then its variables.</summary>
    public static void WritePanel(Panel panel, TextWriter output) => CsvReport.Write(output, panel);

    /// <param name="results">Of one kind.</param>
    /// <param name="asSet">Whether the results are a comparison of methods or the runs of <see cref="Paper.Grid"/>, even if there is only one.</param>
    /// <param name="output">Where to write.</param>
    /// <param name="format">The form.</param>
    /// <param name="allUnits">Whether a table lists every unit.</param>
    /// <param name="command">The command that repeats the results, for HTML.</param>
    /// <param name="alarm">A tracked model's alarm, for HTML.</param>
    internal static void Write(
        IReadOnlyList<Result> results, bool asSet, TextWriter output, ReportFormat format, bool allUnits, string? command, Alarm? alarm = null)
    {
        using var culture = new InvariantScope();
        void Tables(Page page) => WriteTables(page, results, asSet, allUnits);
        switch (format)
        {
            case ReportFormat.Json when !asSet || results[0] is SimulationResult:
                JsonOutput.Write(output, asSet ? json => json.List("runs", results, JsonOutput.Fields) : json => json.Fields(results[0]));
                break;
            case ReportFormat.Json:
                JsonOutput.WriteEach(output, results);
                break;
            case ReportFormat.Csv:
                WriteCsv(output, results, asSet);
                break;
            case ReportFormat.Html when new HtmlPage(output) is var page:
                page.Document(Title(results[0]), () =>
                {
                    HtmlReport.WriteBody(page, results, () => Tables(page), alarm: alarm);
                    if (command is not null)
                        page.Code("To repeat this", command, folded: false);
                });
                break;
            default:
                Tables(
                    format == ReportFormat.Markdown ? new MarkdownPage(output) : format == ReportFormat.Latex ? new LatexPage(output) : new TextPage(output));
                break;
        }
    }

    /// <summary>The results' warnings, each once. In a comparison, a warning of one method carries that method's name.</summary>
    internal static List<string> Warnings(IReadOnlyList<Result> results) =>
    [
        .. results.SelectMany(result => result.Warnings.Select(warning =>
            result is EstimationResult estimate && !results.All(other => other.Warnings.Contains(warning))
                ? $"{estimate.Method.Name()}: {warning}"
                : warning)).Distinct(),
    ];

    internal static void WriteTables(Page page, IReadOnlyList<Result> results, bool asSet, bool allUnits)
    {
        switch (results[0])
        {
            case EstimationResult when asSet:
                ComparisonText.Write(page, [.. results.Cast<EstimationResult>()], allUnits);
                break;
            case EstimationResult estimate:
                new EstimationText(estimate, page, allUnits).Write();
                break;
            case SimulationResult first when asSet:
                Paper.Of(first.Design)?.Write(page, [.. results.Cast<SimulationResult>()]);
                break;
            case SimulationResult simulation:
                SimulationText.Write(page, simulation, allUnits);
                break;
            case TestResult tests:
                TestReport.Write(page, tests, allUnits);
                break;
            case AnalysisResult analysis:
                AnalysisReport.Write(page, analysis, allUnits);
                break;
            case MonitorResult monitored:
                AlarmReport.Write(page, monitored, allUnits);
                break;
            case Inspection inspection:
                InspectionReport.Write(page, inspection, allUnits);
                break;
        }
    }

    private static string Title(Result result) => result switch
    {
        EstimationResult one => one.Model,
        TestResult one => one.Model,
        MonitorResult one => one.Model,
        AnalysisResult one => one.Estimate.Model,
        SimulationResult one => one.Design,
        _ => "Data",
    };

    private static void WriteCsv(TextWriter output, IReadOnlyList<Result> results, bool asSet)
    {
        switch (results[0])
        {
            case EstimationResult:
                CsvReport.Write(output, [.. results.Cast<EstimationResult>()], withMethod: asSet);
                break;
            case SimulationResult:
                CsvReport.Write(output, [.. results.Cast<SimulationResult>()]);
                break;
            case TestResult tests:
                CsvReport.Write(output, tests);
                break;
            case AnalysisResult analysis:
                CsvReport.Write(output, analysis);
                break;
            case MonitorResult monitored:
                CsvReport.Write(output, monitored, AlarmRow.Of(monitored.Alarm));
                break;
            case Inspection inspection:
                CsvReport.Write(output, inspection, inspection.Units);
                break;
        }
    }
}
