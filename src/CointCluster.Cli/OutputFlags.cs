using System.Text.RegularExpressions;
using CointCluster.Reports;

namespace CointCluster.Cli;

/// <summary>Where a command's results go, and in what form.</summary>
/// <param name="Destination">For the results.</param>
/// <param name="Format">Their form there.</param>
/// <param name="AllUnits">Whether tables list every unit.</param>
/// <param name="Page">For an HTML report beside them, if any.</param>
internal sealed partial record Output(Destination Destination, ReportFormat Format, bool AllUnits, Destination? Page)
{
    public bool HasFigures => Page is not null || Format == ReportFormat.Html;

    /// <summary>Words that pin what the command line left open, such as a stored panel's version.</summary>
    public string[] Pins { get; init; } = [];

    /// <summary>Writes the results, and then the warnings not yet given.</summary>
    public void Write(Session session, IReadOnlyList<Result> results, bool asSet = false)
    {
        Destination.Write(session.Terminal, output => Report.Write(results, asSet, output, Format, AllUnits, Command(session)));
        WritePage(session, results, asSet);
        session.Terminal.Warn(Report.Warnings(results));
    }

    public void WritePage(Session session, IReadOnlyList<Result> results, bool asSet = false) =>
        Page?.Write(session.Terminal, output => Report.Write(results, asSet, output, ReportFormat.Html, AllUnits, Command(session)));

    [GeneratedRegex(@"^[\w.,:/=+@-]+\z")]
    private static partial Regex NeedsNoQuotes();

    private string Command(Session session) => string.Join(
        ' ', session.Arguments.Concat(Pins).Select(word => NeedsNoQuotes().IsMatch(word) ? word : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'").Prepend("cointcluster"));
}

internal sealed class OutputFlags(OptionSet options)
{
    private readonly Flag<ReportFormat?> _format = options.Choice<ReportFormat>("--format", "Default table, or what the ending of --output says.");
    private readonly Flag<string?> _output = Destination.AddFlag(options);
    private readonly Flag<string?> _report = options.Text("--report", "FILE.html", "Also write a self-contained report, with figures.");
    private readonly Flag<bool> _allUnits = options.Switch("--all-units", "List every unit in a table, however many there are.");

    public Output Read(Arguments arguments, IEnumerable<string> inputs)
    {
        var (path, report) = (_output(arguments), _report(arguments));
        var (destination, page) = (new Destination(path, inputs), report is null ? null : new Destination(report, inputs, "--report"));
        ModelOptions.Require(path is null || report is null || Path.GetFullPath(path) != Path.GetFullPath(report), "`--output` and `--report` name the same file. Give each its own.");
        var byEnding = Path.GetExtension(path)?.ToUpperInvariant() switch
        {
            ".MD" => ReportFormat.Markdown,
            ".TEX" => ReportFormat.Latex,
            _ => Destination.FormatByEnding<ReportFormat>(path),
        };
        return new Output(destination, _format(arguments) ?? byEnding, _allUnits(arguments), page);
    }
}
