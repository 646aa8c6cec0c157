namespace CointCluster.Data.Tables;

/// <summary>Works out a file's decimal mark from all its rows, so that no filter changes how a number is read.</summary>
internal static class DecimalMarks
{
    /// <summary>The mark proved by the first number in the given columns that only one mark can read.</summary>
    public static DecimalMark Settle(Table table, int[] columns)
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
