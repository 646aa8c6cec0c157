using System.Globalization;

namespace CointCluster.Reports;

/// <summary>A document for reading, in some markup. No text that a page is given turns into markup.</summary>
internal abstract class Page
{
    /// <summary>The most units for which a table lists every one.</summary>
    public const int UnitsListed = 40;

    public static string Printable(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(c => char.IsControl(c) ? $"\\x{(int)c:x2}" : c.ToString())) : text;

    /// <summary>A number with four decimals, or with four digits where four decimals would say too little or too much.</summary>
    public static string Number(double? value) => value is not { } number ? ""
        : double.IsInfinity(number) ? (number < 0 ? "-inf" : "inf")
        : number.ToString(number == 0 || Math.Abs(number) is >= 0.001 and < 1e6 ? "F4" : "0.000e+0", CultureInfo.InvariantCulture);

    public static string Fixed(double? value, int decimals) =>
        value?.ToString(Math.Abs(value.Value) < 1e9 ? $"F{decimals}" : "0.000e+0", CultureInfo.InvariantCulture) ?? "";

    public static string Probability(double? value) => value < 0.001 ? "<0.001" : Fixed(value, 3);

    /// <summary>An interval in brackets. An open end is infinite, and gets a round bracket.</summary>
    public static string Interval(double? low, double? high) =>
        low is null ? "" : $"{(low is double.NegativeInfinity ? '(' : '[')}{Number(low)}, {Number(high)}{(high is double.PositiveInfinity ? ')' : ']')}";

    /// <summary>Writes the title, and labelled facts below it. Facts with no text are left out.</summary>
    public void Heading(FormattableString title, params (string Label, string? Text)[] facts) =>
        WriteHeading(Plain(title), [.. from fact in facts where fact.Text is not null select (fact.Label, Printable(fact.Text))]);

    public void Line(FormattableString text) => WriteLine(Plain(text));

    /// <summary>Writes sentences that belong together.</summary>
    public virtual void Paragraph(IEnumerable<string> sentences) => Line($"{string.Join(' ', sentences)}");

    /// <summary>Writes a part with a heading of its own, after the page's.</summary>
    public virtual void Section(Action write) => write();

    /// <summary>Draws values with their intervals, on a page that can draw.</summary>
    public virtual void Forest(string title, List<Charts.Ranged> rows)
    {
    }

    /// <summary>Lists commands, each after its purpose.</summary>
    public virtual void Listing(string title, IEnumerable<(string Purpose, string Command)> commands)
    {
        Section(() => Heading($"{title}"));
        foreach (var (purpose, command) in commands)
            Line($"For {purpose}: {command}");
    }

    /// <summary>Gives advice on options, which has no place in a paper.</summary>
    public virtual void Hint(string text)
    {
    }

    /// <summary>A table of records, headed by their fields' own names.</summary>
    /// <param name="title">The title.</param>
    /// <param name="rows">The records.</param>
    /// <param name="columns">The fields to show. Unset: all that fit in a cell.</param>
    public void Table<T>(FormattableString title, IEnumerable<T> rows, Field[]? columns = null)
        where T : notnull
    {
        static string Cell(object? value) => value is not double number ? Wording.Value(value) : double.IsInteger(number) ? Fixed(number, 0) : Number(number);
        Field[] shown = [.. (columns ?? Field.Columns(typeof(T))).OrderBy(column => column.IsNumber)];
        Table(
            title,
            Array.ConvertAll(shown, column => column.Name),
            labels: shown.Count(column => !column.IsNumber),
            rows.Select(row => Array.ConvertAll(shown, column => Cell(column.Read(row)))));
    }

    /// <summary>A table whose first <paramref name="labels"/> columns are text, and whose others are our own figures. Empty columns are left out.</summary>
    public void Table(FormattableString title, string[] header, int labels, IEnumerable<string[]> rows)
    {
        var cells = rows.ToList();
        int[] shown = [.. Enumerable.Range(0, header.Length).Where(j => cells.Exists(row => row[j].Length > 0))];
        string[] Shown(string[] row) => Array.ConvertAll(shown, j => Printable(row[j]));
        if (cells.Count > 0)
            WriteTable(Plain(title), Shown(header), shown.Count(j => j < labels), cells.ConvertAll(Shown));
    }

    protected abstract void WriteHeading(string title, (string Label, string Text)[] facts);

    protected abstract void WriteLine(string text);

    protected abstract void WriteTable(string title, string[] header, int labels, List<string[]> rows);

    private static string Plain(FormattableString text) => Printable(FormattableString.Invariant(text));
}
