using System.Text.RegularExpressions;
using CointCluster.Data.Tables;

namespace CointCluster.Data.Layouts;

/// <summary>A table whose first column packs several keys, seen with a column for each.</summary>
internal sealed partial class SplitKeyTable(Table packed, string[] keys, Func<string, string[]> split) : TableView(packed, [.. keys, .. packed.Names[1..]])
{
    /// <summary>Splits Eurostat's <c>freq,unit,geo\TIME_PERIOD</c>, and EViews' labels such as <c>AUS - 01</c>. Any other table stays as it is.</summary>
    public static Table Unpack(Table table)
    {
        if (table.Names is not [var first, _, ..] || table.Headings is not null)
            return table;
        if (first.Split('\\') is [var keys, var across] && Headers.Times.Contains(Headers.Plain(across)))
            return new SplitKeyTable(table, AtCommas(keys), AtCommas);
        var isLabelled = Headers.Plain(first) is "obs" or "" && table.Sample[0].Count(Observation().IsMatch) * 2 > table.Sample[0].Count;
        return isLabelled && !Headers.Among(table.Names, Headers.Times).Any() ? new SplitKeyTable(table, ["unit", "time"], UnitAndPeriod) : table;
    }

    public override RowReader Open() => new Reader(Inner.Open(), keys.Length, split);

    private static string[] AtCommas(string cell) => cell.Split(',', StringSplitOptions.TrimEntries);

    /// <summary>Splits an EViews label into its unit and its period. As in EViews, years of two digits lie in 1930 to 2029.</summary>
    private static string[] UnitAndPeriod(string cell)
    {
        if (Observation().Match(cell) is not { Success: true } match)
            return [cell, ""];
        var year = match.Groups["year"].Value;
        var century = year.Length > 2 ? "" : year[0] < '3' ? "20" : "19";
        return [match.Groups["unit"].Value, century + year + match.Groups["part"].Value];
    }

    [GeneratedRegex("^(?<unit>.+) - (?<year>[0-9]{2}|[0-9]{4})(?<part>[QM][0-9]{1,2})?$")]
    private static partial Regex Observation();

    private sealed class Reader(RowReader packed, int keys, Func<string, string[]> split) : RowReader
    {
        private string[] _parts = [];

        public override int Line => packed.Line;

        public override int Fields => packed.Fields + _parts.Length - 1;

        public override bool MoveNext()
        {
            var found = packed.MoveNext();
            _parts = found ? split(packed.Text(0).ToString()) : [];
            return found;
        }

        public override ReadOnlySpan<char> Text(int column) => column < keys ? _parts.ElementAtOrDefault(column) : packed.Text(column - keys + 1);

        public override bool IsTyped(int column) => column >= keys && packed.IsTyped(column - keys + 1);

        public override bool TryNumber(int column, DecimalMark mark, out double value) =>
            column < keys ? base.TryNumber(column, mark, out value) : packed.TryNumber(column - keys + 1, mark, out value);

        public override void Dispose()
        {
            packed.Dispose();
            base.Dispose();
        }
    }
}
