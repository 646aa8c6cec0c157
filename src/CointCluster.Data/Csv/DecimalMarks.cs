namespace CointCluster.Data.Csv;

/// <summary>Works out a file's decimal mark from all its rows, so that no filter changes how a number is read.</summary>
internal static class DecimalMarks
{
    /// <summary>The mark proved by the first number in the given columns that only one mark can read.</summary>
    public static DecimalMark Settle(CsvHeader header, int[] columns)
    {
        string? doubt = null;
        using var rows = header.Open();
        rows.MoveNext();
        while (rows.MoveNext())
        {
            foreach (var column in columns)
            {
                var field = Cell.Of(rows.Current, column);
                if (!field.ContainsAny('.', ','))
                    continue;
                bool point = Cell.TryNumber(field, DecimalMark.Point, out var one), comma = Cell.TryNumber(field, DecimalMark.Comma, out var other);
                if (point != comma)
                    return point ? DecimalMark.Point : DecimalMark.Comma;

                // 1.234 is in doubt only among semicolons, the separator of the places that group digits with points.
                if (doubt is null && point && !one.Equals(other) && (field.Contains(',') || header.Separator == ';'))
                    doubt = $"line {header.LinesAbove + rows.Current.LineNumberFrom}: '{field}' in the column '{header.Names[column]}' could be {one} or {other}";
            }
        }

        return doubt is null ? DecimalMark.Point
            : throw new InvalidInputException($"{header.Source.Name}, {doubt}. Say which with `--decimal point` or `--decimal comma`.");
    }
}
