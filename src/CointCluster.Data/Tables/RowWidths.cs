namespace CointCluster.Data.Tables;

/// <summary>Refuses rows of delimited text whose fields may have slipped into other columns.</summary>
internal sealed class RowWidths(Table table)
{
    private (int Fields, int Line) _first;

    /// <summary>Checks one row's width. Empty fields past the header's end are harmless on every row, but on some rows they hide a slip.</summary>
    public void Check(RowReader row)
    {
        var (fields, names) = (row.Fields, table.Names.Length);
        if (fields != names && (fields < names
            || Enumerable.Range(names, fields - names).Any(j => !row.Text(j).IsEmpty && (j >= row.HeaderFields || NumberReader.TryAny(row, j, out _)))))
            throw Slipped(row.Line, fields);
        if (_first.Fields == 0)
            _first = (fields, row.Line);
        if (fields != _first.Fields && (fields > _first.Fields ? (Fields: fields, row.Line) : _first) is var widest && widest.Fields > row.HeaderFields)
            throw Slipped(widest.Line, widest.Fields);
    }

    private InvalidInputException Slipped(int line, int fields) => new(
        $"{table.Place(line)}: the row has {Wording.Count(fields, "field")}, and the header has {table.Names.Length}. " +
        $"A field that holds a '{table.Separator}' needs quotes. If the row is no part of the table, leave it out with `--range` or `--header-rows`.");
}
