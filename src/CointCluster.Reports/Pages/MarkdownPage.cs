using System.Text.RegularExpressions;

namespace CointCluster.Reports;

/// <summary>Markdown with pipe tables.</summary>
internal sealed partial class MarkdownPage(TextWriter output) : Page
{
    public override void Section(Action write)
    {
        output.Write('\n');
        write();
    }

    protected override void WriteHeading(string title, (string Label, string Text)[] facts) =>
        output.Write(
            $"## {Escape(title)}\n{(facts.Length > 0 ? "\n" : "")}{string.Concat(facts.Select(fact => $"- **{fact.Label}:** {Escape(fact.Text)}\n"))}");

    protected override void WriteLine(string text) => output.Write($"\n{Escape(text)}\n");

    protected override void WriteTable(string title, string[] header, int labels, List<string[]> rows)
    {
        void Row(IEnumerable<string> cells) => output.Write($"| {string.Join(" | ", cells)} |\n");
        output.Write($"\n### {Escape(title)}\n\n");
        Row(header.Select(Escape));
        Row(header.Select((_, j) => j < labels ? ":--" : "--:"));
        rows.ForEach(row => Row(row.Select((cell, j) => j < labels ? Escape(cell) : cell)));
    }

    private static string Escape(string text) =>
        Special().Replace(text, @"\$0").Replace("<", "&lt;", StringComparison.Ordinal).Replace(">", "&gt;", StringComparison.Ordinal);

    [GeneratedRegex(@"[\\`*_\[\]|&~#$]")]
    private static partial Regex Special();
}
