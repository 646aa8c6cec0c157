using CointCluster.Reports;

namespace CointCluster.Cli;

/// <summary>The tool's three streams.</summary>
/// <param name="OpenInput">Standard input.</param>
/// <param name="Output">Results.</param>
/// <param name="Error">Errors, warnings and progress.</param>
/// <param name="ShowsProgress">Whether a person is watching standard error.</param>
internal sealed record Terminal(Func<Stream> OpenInput, TextWriter Output, TextWriter Error, bool ShowsProgress)
{
    private readonly HashSet<string> _warned = [];

    public void Say(string kind, string message) => Error.WriteLine($"{kind}: {Page.Printable(message)}");

    /// <summary>Gives each warning once.</summary>
    public void Warn(IEnumerable<string> warnings)
    {
        foreach (var warning in warnings.Where(_warned.Add))
            Say("warning", warning);
    }
}
