using System.Text.Json;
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
}

/// <summary>Writes results. The same result always gives the same bytes.</summary>
public static class Report
{
    /// <summary>Writes a result. Only JSON includes the warnings.</summary>
    /// <param name="result">The result.</param>
    /// <param name="output">Where to write.</param>
    /// <param name="format">The form.</param>
    /// <param name="allUnits">Whether a table lists every unit, however many there are.</param>
    public static void Write(Result result, TextWriter output, ReportFormat format = ReportFormat.Table, bool allUnits = false)
    {
        switch (format, result)
        {
            case (ReportFormat.Json, _):
                JsonOutput.Write(output, json => WriteFields(json, result));
                break;
            case (ReportFormat.Csv, EstimationResult estimate):
                CsvReport.Write(output, [estimate], withMethod: false);
                break;
            case (ReportFormat.Csv, SimulationResult simulation):
                CsvReport.Write(output, [simulation]);
                break;
            case (ReportFormat.Csv, TestResult tests):
                CsvReport.Write(output, tests.Tests, TestReport.Row);
                break;
            case (ReportFormat.Csv, Inspection data):
                CsvReport.Write(output, data.Units, InspectionReport.Unit);
                break;
            case (_, Inspection data):
                InspectionReport.Write(new TextPage(output), data, allUnits);
                break;
            case (_, TestResult tests):
                TestReport.Write(new TextPage(output), tests, allUnits);
                break;
            case (_, EstimationResult estimate):
                new EstimationText(estimate, new TextPage(output), allUnits).Write();
                break;
            case (_, SimulationResult simulation):
                SimulationText.Write(new TextPage(output), simulation, allUnits);
                break;
        }
    }

    /// <summary>Writes several estimates of one model: side by side, or in JSON as an array.</summary>
    public static void WriteComparison(IReadOnlyList<EstimationResult> results, TextWriter output, ReportFormat format = ReportFormat.Table, bool allUnits = false)
    {
        if (format == ReportFormat.Json)
            JsonOutput.WriteEach(output, results, EstimationJson.Write);
        else if (format == ReportFormat.Csv)
            CsvReport.Write(output, results, withMethod: true);
        else
            ComparisonText.Write(new TextPage(output), results, allUnits);
    }

    /// <summary>Writes a panel as long CSV: unit, time, and then its variables.</summary>
    public static void WritePanel(Panel panel, TextWriter output) => CsvReport.Write(output, panel);

    internal static void WriteFields(Utf8JsonWriter json, Result result)
    {
        switch (result)
        {
            case EstimationResult estimate:
                EstimationJson.Write(json, estimate);
                break;
            case SimulationResult simulation:
                SimulationJson.Write(json, simulation);
                break;
            case TestResult tests:
                TestReport.Write(json, tests);
                break;
            case Inspection inspection:
                InspectionReport.Write(json, inspection);
                break;
        }
    }

    /// <summary>Writes the runs of <see cref="Paper.Grid"/>.</summary>
    internal static void WriteTables(IReadOnlyList<SimulationResult> runs, TextWriter output, ReportFormat format)
    {
        if (format == ReportFormat.Json)
            JsonOutput.Write(output, json => json.List("runs", runs, SimulationJson.Write));
        else if (format == ReportFormat.Csv)
            CsvReport.Write(output, runs);
        else
            Paper.Of(runs[0].Design)?.Write(new TextPage(output), runs);
    }
}
