using System.Globalization;
using Spectre.Console;

namespace CointCluster.Reports;

/// <summary>Plain lines and aligned tables. Users' text is never read as markup, and cannot steer a terminal.</summary>
internal sealed class TextPage(TextWriter output)
{
    /// <summary>A table lists every unit up to this many.</summary>
    public const int UnitsListed = 40;

    public static string Printable(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(c => char.IsControl(c) ? $"\\x{(int)c:x2}" : c.ToString())) : text;

    /// <summary>Four decimals, or four digits where those would say too little or too much.</summary>
    public static string Number(double? value) => value is not { } number ? ""
        : number.ToString(number == 0 || Math.Abs(number) is >= 0.001 and < 1e6 ? "F4" : "0.000e+0", CultureInfo.InvariantCulture);

    public static string Fixed(double? value, int decimals) =>
        value?.ToString(Math.Abs(value.Value) < 1e9 ? $"F{decimals}" : "0.000e+0", CultureInfo.InvariantCulture) ?? "";

    public static string Probability(double? value) => value < 0.001 ? "<0.001" : Fixed(value, 3);

    public static string Interval(double? low, double? high) => low is null ? "" : $"[{Number(low)}, {Number(high)}]";

    /// <summary>A table headed by the fields' own names.</summary>
    public void Table<T>(FormattableString title, IEnumerable<T> rows, Columns<T> columns) => Table(
        title,
        [.. columns.Names],
        columns.Texts.Length,
        rows.Select(string[] (row) =>
        [
            .. columns.Texts.Select(column => column.Value(row) ?? ""),
            .. columns.Numbers.Select(column => column.Value(row) is var number && double.IsInteger(number ?? 0) ? Fixed(number, 0) : Number(number)),
        ]));

    public void Line(FormattableString text) => output.Write(Printable(FormattableString.Invariant(text)) + '\n');

    /// <summary>A blank line, a title and a table whose first <paramref name="labels"/> columns are text. Empty columns are left out.</summary>
    public void Table(FormattableString title, string[] header, int labels, IEnumerable<string[]> rows)
    {
        var cells = rows.ToList();
        if (cells.Count == 0)
            return;

        var shown = Enumerable.Range(0, header.Length).Where(j => cells.Exists(row => row[j].Length > 0)).ToList();
        var table = new Table().Border(TableBorder.Simple);
        foreach (var j in shown)
            table.AddColumn(new TableColumn(new Text(header[j])) { Alignment = j < labels ? Justify.Left : Justify.Right, NoWrap = true });
        foreach (var row in cells)
            table.AddRow(shown.Select(j => new Text(Printable(row[j]))));

        // The page is as wide as the table needs, since a number broken over two lines would be misread.
        using var buffer = new StringWriter();
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Ansi = AnsiSupport.No,
            ColorSystem = ColorSystemSupport.NoColors,
            Interactive = InteractionSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            Out = new AnsiConsoleOutput(buffer),
        });
        (console.Profile.Width, console.Profile.Capabilities.Unicode) = (10_000, true);
        console.Write(table);

        output.Write('\n');
        Line(title);
        foreach (var line in buffer.ToString().Split('\n').Select(line => line.TrimEnd()).Where(line => line.Length > 0))
            output.Write(line + '\n');
    }
}
