namespace CointCluster.Core;

/// <summary>The periods that each unit of an unbalanced panel has. A value that is missing is NaN.</summary>
/// <param name="Runs">For each unit, the unbroken stretches in which it has all of its variables, in order.</param>
internal sealed record Coverage(Stretch[][] Runs)
{
    /// <summary>The coverage of a panel's values; null if nothing is missing.</summary>
    public static Coverage? Of(Matrix values, int width)
    {
        Stretch[][] runs = [.. Enumerable.Range(0, values.Columns / width).Select(unit => RunsOf(values.ColumnRange(unit * width, width)))];
        return Array.TrueForAll(runs, unit => unit is [var only] && only.Length == values.Rows) ? null : new Coverage(runs);
    }

    /// <summary>The stretches in which none of the columns is missing.</summary>
    public static Stretch[] RunsOf(in Matrix columns)
    {
        if (!HasGaps(columns))
            return [new Stretch(0, columns.Rows)];
        var missing = new bool[columns.Rows];
        for (var j = 0; j < columns.Columns; j++)
        {
            var series = columns.Span(j);
            for (var t = 0; t < series.Length; t++)
                missing[t] |= double.IsNaN(series[t]);
        }

        return Stretch.Between(missing);
    }

    /// <summary>The rows of the longest stretch in which no column is missing.</summary>
    public static Matrix LongestRun(in Matrix columns) => HasGaps(columns) ? Stretch.Longest(RunsOf(columns)).Of(columns) : columns;

    /// <summary>Whether any value is missing. A sum of squares is NaN only if a term is.</summary>
    public static bool HasGaps(in Matrix columns) => double.IsNaN(columns.Squares);

    /// <summary>Fills every period outside the runs.</summary>
    public static void FillGaps(in Matrix columns, ReadOnlySpan<Stretch> runs, double value)
    {
        for (var j = 0; j < columns.Columns; j++)
        {
            var series = columns.Span(j);
            var from = 0;
            foreach (var run in runs)
            {
                series[from..run.Start].Fill(value);
                from = run.End;
            }

            series[from..].Fill(value);
        }
    }

    /// <summary>How many periods of the runs have so many before and after them.</summary>
    public static int Count(ReadOnlySpan<Stretch> runs, int before = 0, int after = 0)
    {
        var count = 0;
        foreach (var run in runs)
            count += Math.Max(run.Length - before - after, 0);
        return count;
    }

    /// <summary>Writes and returns first differences, with zeros where there is none.</summary>
    public static Matrix Changes(in Matrix levels, in Matrix changes)
    {
        for (var j = 0; j < levels.Columns; j++)
        {
            if (!double.IsNaN(Dense.Serial.Difference(changes.Column(j), levels.Column(j), 0)))
                continue;
            foreach (ref var change in changes.Span(j))
                change = double.IsNaN(change) ? 0 : change;
        }

        return changes;
    }

    /// <summary>The rows without a missing value, one after the other.</summary>
    public static Matrix CompleteRows(Matrix columns) => HasGaps(columns) ? new RowSet().Select(RunsOf(columns)).Of(columns) : columns;
}
