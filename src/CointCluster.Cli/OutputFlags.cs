using CointCluster.Reports;

namespace CointCluster.Cli;

internal sealed class OutputFlags(OptionSet options)
{
    private static readonly string[] Files = ["--output", "--report", "--residuals"];

    private readonly Flag<ReportFormat?> _format = options.Choice<ReportFormat>("--format", "Default table, or what the ending of --output says.");
    private readonly Flag<string?> _output = Destination.AddFlag(options);
    private readonly Flag<string?> _report = options.Text("--report", "FILE.html", "Also write a self-contained report, with figures.");
    private readonly Flag<bool> _allUnits = options.Switch("--all-units", "List every unit in a table, however many there are.");

    public Output Read(Arguments arguments, IEnumerable<string> inputs)
    {
        var (path, report) = (_output(arguments), _report(arguments));
        var (destination, page) = (new Destination(path, inputs), report is null ? null : new Destination(report, inputs, "--report"));
        var files = from option in Files from name in arguments(option)?.Texts ?? [] where name.Length > 0 group option by Path.GetFullPath(name);
        if (files.FirstOrDefault(options => options.Count() > 1) is { } clash)
            throw new InvalidInputException($"{string.Join(" and ", clash.Select(option => $"`{option}`"))} name the same file. Give each its own.");
        var byEnding = Path.GetExtension(path)?.ToUpperInvariant() switch
        {
            ".MD" => ReportFormat.Markdown,
            ".TEX" => ReportFormat.Latex,
            _ => Destination.FormatByEnding<ReportFormat>(path),
        };
        return new Output(destination, _format(arguments) ?? byEnding, _allUnits(arguments), page);
    }
}
