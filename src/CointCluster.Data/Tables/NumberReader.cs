namespace CointCluster.Data.Tables;

/// <summary>Reads a table's numbers under one decimal mark, and notes what it passed over.</summary>
internal sealed class NumberReader(Table table, int[] columns, DecimalMark asked)
{
    private readonly DecimalMark _mark = asked == DecimalMark.Auto ? Settle(table, columns) : asked;
    private string? _firstFlagged;

    /// <summary>Whether a cell is a number, or a missing one, under either mark.</summary>
    public static bool TryAny(RowReader row, int column, out double value) =>
        row.TryNumber(column, DecimalMark.Point, out value) || (Cell.WithoutFlags(row.Text(column)) is var bare && TryAny(bare, out value));

    public static bool TryAny(ReadOnlySpan<char> text, out double value) =>
        Cell.TryNumber(text, DecimalMark.Point, out value) || Cell.TryNumber(text, DecimalMark.Comma, out value);

    public IEnumerable<string> Warnings() => _firstFlagged is null ? [] : [$"{_firstFlagged} The letters were taken for flags, and ignored."];

    /// <summary>Reads a cell as a finite number, or NaN for a missing value.</summary>
    public bool TryRead(RowReader row, int column, out double value)
    {
        if (row.TryNumber(column, _mark, out value))
            return true;
        if (!Cell.TryNumber(Cell.WithoutFlags(row.Text(column)), _mark, out value))
            return false;
        _firstFlagged ??= $"{table.Name} has values such as '{row.Text(column)}'.";
        return true;
    }

    public InvalidInputException NotANumber(RowReader row, int column)
    {
        var kind = TryAny(row, column, out _) ? $" with a decimal {_mark.Name()}, like the file's others" : "";
        var cells = Enumerable.Range(0, row.Fields).Select(j => row.Text(j).ToString());
        var remedy = cells.Any(cell => Cell.IsNumber(cell) || Cell.IsPeriod(cell))
            ? "Write a plain number, or leave the field empty if the value is missing."
            : "If the row is no observation, leave it out with `--range`, `--header-rows` or `--where`.";
        return new InvalidInputException(
            $"{table.Place(row.Line)}: '{Cell.Excerpt(row.Text(column))}' in the column '{table.Names[column]}' is not a number{kind}. {remedy}");
    }

    /// <summary>The mark proved by the first number that only one mark can read. All rows count, so that no filter changes how a number is read.</summary>
    private static DecimalMark Settle(Table table, int[] columns)
    {
        string? doubt = null;
        using var rows = table.Open();
        while (rows.MoveNext())
        {
            foreach (var column in columns)
            {
                var field = rows.IsTyped(column) ? [] : rows.Text(column);
                if (!field.ContainsAny('.', ','))
                    continue;
                field = Cell.WithoutFlags(field);
                bool point = Cell.TryNumber(field, DecimalMark.Point, out var one), comma = Cell.TryNumber(field, DecimalMark.Comma, out var other);
                if (point != comma)
                    return point ? DecimalMark.Point : DecimalMark.Comma;

                // 1.234 is in doubt only among semicolons, the separator of the places that group digits with points.
                if (doubt is null && point && !one.Equals(other) && (field.Contains(',') || table.Separator == ';'))
                    doubt = $"{table.Place(rows.Line)}: '{field}' in the column '{table.Names[column]}' could be {one} or {other}";
            }
        }

        return doubt is null ? DecimalMark.Point : throw new InvalidInputException($"{doubt}. Say which with `--decimal point` or `--decimal comma`.");
    }
}
