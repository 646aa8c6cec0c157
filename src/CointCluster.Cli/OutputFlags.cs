using CointCluster.Reports;

namespace CointCluster.Cli;

internal sealed class OutputFlags(OptionSet options)
{
    private readonly Flag<ReportFormat?> _format = options.Choice<ReportFormat>("--format", "Default table, or what the ending of --output says.");
    private readonly Flag<string?> _output = Destination.AddFlag(options);
    private readonly Flag<string?> _report = options.Text("--report", "FILE.html", "Also write a self-contained report, with figures.");
    private readonly Flag<bool> _allUnits = options.Switch("--all-units", "List every unit in a table, however many there are.");

    public Output Read(Arguments arguments, IEnumerable<string> inputs)
    {
        var (path, report) = (_output(arguments), _report(arguments));
        var destination = new Destination(path, arguments, inputs);
        var page = report is null ? null : new Destination(report, arguments, inputs, "--report");
        var byEnding = Path.GetExtension(path)?.ToUpperInvariant() switch
        {
            ".MD" => ReportFormat.Markdown,
            ".TEX" => ReportFormat.Latex,
            _ => Destination.FormatByEnding<ReportFormat>(path),
        };
        return new Output(destination, _format(arguments) ?? byEnding, _allUnits(arguments), page);
    }
}
