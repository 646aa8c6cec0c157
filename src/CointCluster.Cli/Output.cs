using CointCluster.Reports;

namespace CointCluster.Cli;

/// <summary>Where a command's results go, and in what form.</summary>
/// <param name="Destination">For the results.</param>
/// <param name="Format">The results' form.</param>
/// <param name="AllUnits">Whether tables list every unit.</param>
/// <param name="Page">For an HTML report beside the results, if any.</param>
internal sealed record Output(Destination Destination, ReportFormat Format, bool AllUnits, Destination? Page)
{
    public bool HasFigures => Page is not null || Format == ReportFormat.Html;

    /// <summary>Words that pin what the command line left open, such as a stored panel's version.</summary>
    public string[] Pins { get; init; } = [];

    /// <summary>A tracked model's alarm, which a report draws.</summary>
    public Alarm? Alarm { get; init; }

    /// <summary>Writes the results, and then the warnings not yet given.</summary>
    public void Write(Session session, IReadOnlyList<Result> results, bool asSet = false)
    {
        Destination.Write(session.Terminal, output => Report.Write(results, asSet, output, Format, AllUnits, Command(session), Alarm));
        WritePage(session, results, asSet);
        session.Terminal.Warn(Report.Warnings(results));
    }

    public void WritePage(Session session, IReadOnlyList<Result> results, bool asSet = false) =>
        Page?.Write(session.Terminal, output => Report.Write(results, asSet, output, ReportFormat.Html, AllUnits, Command(session), Alarm));

    private string Command(Session session) => string.Join(' ', session.Arguments.Concat(Pins).Select(Wording.Quoted).Prepend("cointcluster"));
}
