using System.Globalization;

namespace CointCluster.Reports;

/// <summary>Plain lines and aligned tables, as wide as they need to be: a number broken over two lines would be misread.</summary>
internal sealed class TextPage(TextWriter output) : Page
{
    public override void Hint(string text) => WriteLine($"\n{text}");

    public override void Paragraph(IEnumerable<string> sentences) => WriteLine($"\n{string.Join('\n', sentences.Select(Printable))}");

    public override void Section(Action write)
    {
        WriteLine("");
        write();
    }

    protected override void WriteHeading(string title, (string Label, string Text)[] facts)
    {
        WriteLine(title);
        foreach (var (label, text) in facts)
            WriteLine($"{label,-11} {text}");
    }

    protected override void WriteLine(string text) => output.Write(text + '\n');

    protected override void WriteTable(string title, string[] header, int labels, List<string[]> rows)
    {
        int[] widths = [.. header.Select((name, j) => Math.Max(Width(name), rows.Max(row => Width(row[j]))))];
        string Row(string[] cells) =>
            "  " + string.Join(
                "   ", cells.Select((cell, j) => new string(' ', widths[j] - Width(cell)) is var gap && j < labels ? cell + gap : gap + cell)).TrimEnd();
        WriteLine($"\n{title}\n{Row(header)}\n{new string('─', widths.Sum() + (3 * widths.Length) + 1)}");
        rows.ForEach(row => WriteLine(Row(row)));
    }

    /// <summary>A text's width in a terminal's cells: none for an accent, and two for a character of the East Asian scripts.</summary>
    private static int Width(string text) =>
        text.Sum(c => c < 0x300 ? 1 : char.GetUnicodeCategory(c) == UnicodeCategory.NonSpacingMark ? 0 : c is >= '\u2E80' and <= '\uD7A3' ? 2 : 1);
}
