using CointCluster.Data.Tables;

namespace CointCluster.Data.Framing;

/// <summary>Some lines of a table's rows, with the title that sets them apart from its other sections.</summary>
internal sealed record Section(int FirstLine, int LastLine, string Caption = "");

/// <summary>Finds where a region of data ends, and what stands below it: more sections of the same table, another table, or notes.</summary>
/// <param name="rows">All of the grid's.</param>
/// <param name="region">The grid's first region of data.</param>
internal sealed class StackedTables(List<GridRow> rows, DataRegion region)
{
    /// <summary>The first line of another table, once <see cref="Sections"/> has met one.</summary>
    public int? Other { get; private set; }

    /// <summary>Whether the periods run from the latest back. Then a row with only its first number may be a unit that has just begun.</summary>
    private bool StartsWithLatest => string.CompareOrdinal(region.Anchor[region.Keys], region.Anchor[region.Keys + 1]) > 0;

    public List<Section> Sections()
    {
        List<(int Header, int End)> parts = [];
        var header = rows.IndexOf(region.Anchor);
        for (var i = region.Start; i < rows.Count && Other is null; i++)
        {
            var repeats = region.Values.All(j => rows[i][j] == region.Anchor[j]) && region.Values.Any(j => rows[i][j].Length > 0)
                && (!region.PeriodsRunAcross || rows[i][0].Equals(region.Anchor[0], StringComparison.OrdinalIgnoreCase));
            if (!repeats && !StartsAnother(i))
                continue;
            parts.Add((header, End(header, i)));
            Other = repeats && region.Header[^1] == region.Anchor ? null : rows[i].Line;
            header = i;
        }

        if (Other is null)
            parts.Add((header, End(header, rows.Count)));
        var captions = Captions(parts);
        var isOneTable = region.PeriodsRunAcross || Countries.Dominate(region.Anchor.Cells) || Countries.Fill([.. captions.Distinct()]);
        var strangers = parts.Skip(1).Where((part, i) => !Continues(part.Header) || !GoesOn(captions[0], captions[i + 1]));
        if (!isOneTable && strangers.FirstOrDefault() is { Header: > 0 } apart)
        {
            Other = rows[apart.Header].Line;
            parts = parts[..parts.IndexOf(apart)];
        }

        return [.. parts.Select((part, i) => new Section(rows[part.Header].LastLine + 1, rows[part.End].LastLine, isOneTable ? captions[i] : ""))];
    }

    /// <summary>Whether a later title differs from the first only in its numbers, or says that it continues.</summary>
    private static bool GoesOn(string first, string later) =>
        first.Where(char.IsLetter).SequenceEqual(later.Where(char.IsLetter)) || later.Contains("cont", StringComparison.OrdinalIgnoreCase);

    private bool StandsApart(int row) => rows[row - 1].LastLine + 1 < rows[row].Line;

    private static bool IsProse(string cell) => cell.Contains(':') || cell.Count(char.IsWhiteSpace) > 1;

    private bool IsData(GridRow row) => region.Time >= 0 ? Cell.IsPeriod(row[region.Time]) || region.HasValue(row) : region.HasValue(row);

    private bool StartsAnother(int row)
    {
        var follows = StandsApart(row) || !IsData(rows[row - 1]);
        if (region.PeriodsRunAcross)
            return (follows || rows[row][0] == region.Anchor[0]) && !Countries.IsKnown(rows[row][0]) && DataRegion.PlainlyHeadsPeriods(rows[row]);
        return follows && region.Time >= 0 && !IsData(rows[row]) && region.Values.Count(j => Cell.IsText(rows[row][j])) * 2 > region.Values.Length
            && rows.Skip(row + 1).Take(1).Any(next => Cell.IsPeriod(next[region.Time]) && region.HasValue(next));
    }

    /// <summary>The last row of data before a place. A last paragraph that has one number to a row, where the table has many, is a footnote.</summary>
    private int End(int header, int before)
    {
        var end = before - 1;
        while (end > header && !IsData(rows[end]))
            end--;
        var top = end;
        while (top > header && !StandsApart(top))
            top--;
        var isFootnote = region.PeriodsRunAcross && region.Values.Length > 2 && top > Math.Max(header + 1, region.Start) && rows[top..(end + 1)]
            .TrueForAll(row => row.Cells.Length <= region.Keys + 1 && !row.Cells.Any(Countries.IsKnown) && (IsProse(row[0]) || !StartsWithLatest));
        return isFootnote ? End(header, top) : end;
    }

    /// <summary>What differs between the titles just above the sections' headers. A section without a title goes on with the one before.</summary>
    private string[] Captions(List<(int Header, int End)> parts)
    {
        List<string> Title(int part)
        {
            List<string> upwards = [];
            for (var i = parts[part].Header - 1; i > (part == 0 ? -1 : parts[part - 1].End) && (upwards.Count == 0 || !StandsApart(i + 1)); i--)
                upwards.Add(rows[i].Cells[^1]);
            return upwards;
        }

        var titles = Enumerable.Range(0, parts.Count).Select(Title).ToList();
        for (var i = 1; i < titles.Count; i++)
            titles[i] = titles[i].Count == 0 ? titles[i - 1] : titles[i];
        var differing = Enumerable.Range(0, titles.Min(title => title.Count)).Where(k => titles.Exists(title => title[k] != titles[0][k])).Reverse().ToList();
        return [.. titles.Select(title => string.Join('.', differing.Select(k => title[k])))];
    }

    /// <summary>Whether the rows below a repeated header bring new keys, and periods of the same kind.</summary>
    private bool Continues(int header)
    {
        if (region.Time < 0 || rows.Skip(header + 1).FirstOrDefault(IsData) is not { } first)
            return true;
        var earlier = rows[region.Start..header].FindAll(IsData);
        return earlier.Exists(row => row[region.Time].Length == first[region.Time].Length || !Cell.IsPeriod(row[region.Time]))
            && !earlier.Exists(row => row.Cells.Take(region.Keys).SequenceEqual(first.Cells.Take(region.Keys)));
    }
}
