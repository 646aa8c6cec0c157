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
    /// <summary>Writes an estimate. Only JSON includes the warnings.</summary>
    /// <param name="result">The estimate.</param>
    /// <param name="output">Where to write.</param>
    /// <param name="format">The form.</param>
    /// <param name="allUnits">Whether a table lists every unit, however many there are.</param>
    public static void WriteEstimate(EstimationResult result, TextWriter output, ReportFormat format = ReportFormat.Table, bool allUnits = false)
    {
        if (format == ReportFormat.Json)
            JsonOutput.Write(output, json => EstimationJson.Write(json, result));
        else if (format == ReportFormat.Csv)
            CsvReport.Write(output, result);
        else
            new EstimationText(result, new TextPage(output), allUnits).Write();
    }

    /// <summary>Writes a simulation. Only JSON includes the warnings.</summary>
    /// <param name="result">The simulation.</param>
    /// <param name="output">Where to write.</param>
    /// <param name="format">The form.</param>
    /// <param name="allUnits">Whether a table lists every unit, however many there are.</param>
    public static void WriteSimulation(SimulationResult result, TextWriter output, ReportFormat format = ReportFormat.Table, bool allUnits = false)
    {
        if (format == ReportFormat.Json)
            JsonOutput.Write(output, json => SimulationJson.Write(json, result));
        else if (format == ReportFormat.Csv)
            CsvReport.Write(output, [result]);
        else
            SimulationText.Write(new TextPage(output), result, allUnits);
    }

    /// <summary>Writes a panel as long CSV: unit, time, and then its variables.</summary>
    public static void WritePanel(Panel panel, TextWriter output) => CsvReport.Write(output, panel);

    /// <summary>Writes the runs of <see cref="PaperTables.Grid"/>.</summary>
    internal static void WriteTables(IReadOnlyList<SimulationResult> runs, TextWriter output, ReportFormat format)
    {
        if (format == ReportFormat.Json)
            JsonOutput.Write(output, json => json.List("runs", runs, SimulationJson.Write));
        else if (format == ReportFormat.Csv)
            CsvReport.Write(output, runs);
        else
            PaperTables.Write(new TextPage(output), runs);
    }
}
