using CointCluster.Data.Tables;

namespace CointCluster.Data.Framing;

/// <summary>Finds the table in a grid: first its region of numbers, then what its header says, and then where it ends.</summary>
internal sealed class Framer(Grid grid, IReadOnlyCollection<string> wanted, DataOptions options)
{
    /// <summary>The most cells of a grid that is searched for a second table.</summary>
    private const long MostCellsSearched = 1_000_000;

    private readonly CellRange _range = CellRange.Parse(options.Range).From(grid.Margin);
    private readonly CellRange? _headerRows = CellRange.ParseRows(options.HeaderRows);
    private readonly List<string> _notices = [];

    /// <returns>Null if the grid has no cell in the range.</returns>
    public Table? Find()
    {
        var rows = _range.Of(grid.Rows()).SkipWhile(row => row.Line < _headerRows?.FirstLine);
        var head = rows.Take(DataRegion.RowsSearched + DataRegion.RowsSampled).ToList();
        if (head.Count == 0 || _headerRows?.Has(head[0]) == false)
            return null;

        var region = new DataRegion(head, wanted, _headerRows);
        var heading = new ColumnHeadings(region, wanted, $"{grid.Name}: {grid.LineWord}").Read();
        var names = heading.Names;
        NoteDescriptions(region, heading);
        var fields = Math.Max(names.Length, region.Header.Max(row => row.Fields));
        var whole = grid.Below(region.Header[^1] with
        {
            Cells = [.. Enumerable.Repeat("", _range.FirstColumn), .. names],
            Fields = _range.FirstColumn + fields,
        });

        var isLong = region.Time >= 0 && region.HasUnitColumn(names);
        var sections = isLong || (long)grid.Length * fields > MostCellsSearched ? null : Sections([.. head, .. rows.Skip(head.Count)], region);
        var columns = CellRange.All with
        {
            FirstColumn = _range.FirstColumn,
            LastColumn = heading.Summaries.Length > 0 ? _range.FirstColumn + names.Length - 1 : _range.LastColumn,
        };
        var frame = new Frame(columns, sections ?? [new Section(1, _range.LastLine)], Math.Min(region.Keys, names.Length), Outlined(region));
        var own = whole.Names[columns.FirstColumn..][..columns.Width(whole.Names.Length)];
        var table = frame.IsNeeded ? new FramedTable(whole, frame.HasCaptions ? WithCaptions(own, frame) : own, frame) : whole;
        int Place(int column) => column + (frame.HasCaptions && column >= frame.Keys ? 1 : 0);
        table.Headings = heading.Keys is { } keys ? Array.ConvertAll(keys, key => key with { Column = Place(key.Column) }) : null;
        table.Doubt = SecondKey(region, rows) ?? heading.Doubt;
        table.Labels = region.Values.ToDictionary(Place, j => heading.Labels?[j]);
        table.Notices.AddRange(_notices);
        return table;
    }

    private static string[] WithCaptions(string[] names, Frame frame)
    {
        var areCountries = Countries.Fill([.. frame.Sections.Select(section => section.Caption).Distinct()]);
        return [.. names[..frame.Keys], areCountries && !Headers.Among(names, ["country"]).Any() ? "country" : "table", .. names[frame.Keys..]];
    }

    /// <summary>The first key columns that have blanks before another key, and never the same cell twice in a row.</summary>
    private static int Outlined(DataRegion region)
    {
        var rows = region.Body.Where(row => region.Values.Any(j => row[j].Length > 0)).ToList();
        bool Repeats(int j) => rows.Zip(rows.Skip(1)).Any(pair => pair.Second[j].Length > 0 && pair.First[j] == pair.Second[j]);
        var sparse = Enumerable.Range(0, Math.Max(region.Keys - 1, 0)).TakeWhile(j => !Repeats(j) && rows.Exists(row => row[j].Length == 0));
        return sparse.Count();
    }

    /// <summary>The refusal of tables side by side whose keys disagree, since the second's numbers would take the first's keys.</summary>
    private string? SecondKey(DataRegion region, IEnumerable<GridRow> rows)
    {
        string Name(int column) => string.Concat(region.Header.SkipWhile(row => row != region.Anchor).Select(row => row[column].Split('.')[0]));
        var repeats =
            from key in Enumerable.Range(0, region.Keys)
            from column in Enumerable.Range(region.Keys, Math.Max(region.Values.LastOrDefault() - region.Keys, 0))
            where region.Anchor[key].Length > 0 && region.Anchor[column].StartsWith(region.Anchor[key], StringComparison.Ordinal) && Name(column) == Name(key)
            from row in rows
            where row.Line > region.Header[^1].Line && row[column].Length > 0 && row[column] != row[key]
            select $"{grid.Name}, {grid.LineWord} {row.Line}: the column '{region.Anchor[key]}' has '{row[key]}', and its repeat has '{row[column]}'. " +
                "These look like tables side by side. Read one at a time, with `--range`.";
        return repeats.FirstOrDefault();
    }

    /// <returns>Null if the rows below the header are one table, whose notes its reader can pass over.</returns>
    private List<Section>? Sections(List<GridRow> rows, DataRegion region)
    {
        var stacked = new StackedTables(rows, region);
        var sections = stacked.Sections();
        sections[0] = sections[0] with { FirstLine = 1 };
        if (stacked.Other is { } line)
            _notices.Add($"{grid.Name} has another table from {grid.LineWord} {line} on, which was not read. To read that one, give `--range {line}:`.");
        var footnotes = rows.Where(row => row.Line > sections[^1].LastLine && !(row.Line >= stacked.Other) && region.HasValue(row)).ToList();
        if (stacked.Other is null && footnotes.Count > 0)
            _notices.Add($"{grid.Name}: {grid.LineWord} {footnotes[0].Line} and those below it were taken for notes.");
        return sections.Count > 1 && !sections.Exists(section => section.Caption.Length > 0) && stacked.Other is null ? null
            : sections.Count > 1 || stacked.Other is not null || footnotes.Count > 0 ? sections
            : null;
    }

    /// <summary>Gives notice of numbers in the header, so that none is passed over in silence.</summary>
    private void NoteDescriptions(DataRegion region, Heading heading)
    {
        if (heading.Summaries.Length > 0)
            _notices.Add($"{grid.Name}: passed over columns that sum the periods up: {Wording.List(heading.Summaries)}.");
        var described = region.Header.Where(row => _headerRows is null && region.Time >= 0 && row.Line > region.Anchor.Line && region.HasValue(row)).ToList();
        if (described.Count > 0)
            _notices.Add($"{grid.Name}: rows with no period were taken to describe the columns: {Wording.List(described.Select(row => $"'{row[0]}'"))}.");
    }
}
