using CointCluster.Data.Periods;

namespace CointCluster.Data.Tables;

/// <summary>Reads a row's period: from one column, or from a column of quarters or months and one of years.</summary>
internal sealed class TimeColumn
{
    private readonly int _column;
    private readonly bool _quarters;

    public TimeColumn(Table table, int column)
    {
        var plain = column < 0 ? "" : Headers.Plain(table.Names[column]);
        bool AllStartWith(char letter) => plain == "period" && table.Sample[column].TrueForAll(cell => cell is [_, >= '0' and <= '9', ..] && cell[0] == letter);
        (_column, _quarters) = (column, plain is "quarter" or "qtr" || AllStartWith('Q'));
        var isPart = (_quarters || plain == "month" || AllStartWith('M')) && table.Sample[column].TrueForAll(IsPartOfYear);
        Year = isPart ? Headers.Among(table.Names, ["year"]).FirstOrDefault(-1) : -1;
    }

    /// <summary>The column of years that completes a quarter or a month, or -1.</summary>
    public int Year { get; }

    public ReadOnlySpan<char> Read(RowReader row)
    {
        var text = row.Text(_column);
        if (Year < 0 || text.IsEmpty)
            return text;
        var part = Period.Whole(text.TrimStart("QqMm") is [>= '0' and <= '9', ..] digits ? digits : text);
        var year = Period.Whole(row.Text(Year));
        return _quarters ? $"{year}Q{part}" : char.IsAsciiDigit(part[0]) ? $"{year}M{part}" : $"{part} {year}";
    }

    private static bool IsPartOfYear(string cell) =>
        int.TryParse(Period.Whole(cell), out var number) ? number is >= 1 and <= 12 : Period.InHeader(cell) is null;
}
