namespace CointCluster.Core;

/// <summary>The periods that one unit's regression uses, as a reusable workspace. It moves series between those periods and the regression's rows.</summary>
internal sealed class RowSet
{
    private int[] _periods = [];
    private bool _unbroken;

    public int Count { get; private set; }

    /// <summary>The first of the periods.</summary>
    public int First { get; private set; }

    /// <summary>The period of a row.</summary>
    public int this[int row] => _unbroken ? First + row : _periods[row];

    /// <summary>Takes the periods of the runs that have so many before and after them in the same run.</summary>
    public RowSet Select(ReadOnlySpan<Stretch> runs, int before = 0, int after = 0)
    {
        _unbroken = runs.Length == 1;
        if (_unbroken)
        {
            First = runs[0].Start + before;
            Count = Math.Max(runs[0].Length - before - after, 0);
            return this;
        }

        Count = 0;
        if (runs.Length > 0 && _periods.Length < runs[^1].End)
            _periods = new int[2 * runs[^1].End];
        foreach (var run in runs)
        {
            for (var t = run.Start + before; t < run.End - after; t++)
                _periods[Count++] = t;
        }

        First = Count > 0 ? _periods[0] : 0;
        return this;
    }

    /// <summary>Takes the periods at which a column of ones and zeros has been 1 for so many periods before, too.</summary>
    public RowSet Select(ReadOnlySpan<double> present, int before)
    {
        if (_periods.Length < present.Length)
            _periods = new int[present.Length];
        Count = 0;
        for (int t = 0, length = 0; t < present.Length; t++)
        {
            length = present[t] == 0 ? 0 : length + 1;
            if (length > before)
                _periods[Count++] = t;
        }

        First = Count > 0 ? _periods[0] : 0;
        _unbroken = Count > 0 && _periods[Count - 1] == First + Count - 1;
        return this;
    }

    /// <summary>Gives each row the series' entry <paramref name="shift"/> places after its period.</summary>
    public void Gather(ReadOnlySpan<double> series, int shift, Span<double> rows)
    {
        if (_unbroken)
        {
            series.Slice(First + shift, Count).CopyTo(rows);
            return;
        }

        var periods = _periods.AsSpan(0, Count);
        for (var row = 0; row < periods.Length; row++)
            rows[row] = series[periods[row] + shift];
    }

    /// <summary>Several columns' entries at the rows' periods, shifted by some places. Unbroken rows are not copied.</summary>
    public Matrix Of(in Matrix series, int shift, ref Scratch store)
    {
        if (_unbroken)
            return series.RowRange(First + shift, Count);
        var rows = store.Shape(Count, series.Columns);
        for (var j = 0; j < series.Columns; j++)
            Gather(series.Span(j), shift, rows.Span(j));
        return rows;
    }

    public Matrix Of(in Matrix series, int shift = 0)
    {
        var store = default(Scratch);
        return Of(series, shift, ref store);
    }

    /// <summary>Puts rows back at their periods, and fills the other periods.</summary>
    public void Scatter(in Matrix rows, in Matrix series, double elsewhere = 0)
    {
        for (var j = 0; j < rows.Columns; j++)
        {
            Span<double> from = rows.Span(j), to = series.Span(j);
            to.Fill(elsewhere);
            if (_unbroken)
            {
                from.CopyTo(to[First..]);
                continue;
            }

            for (var row = 0; row < from.Length; row++)
                to[_periods[row]] = from[row];
        }
    }

    /// <summary>Writes 1 at the rows' periods, and 0 at the others.</summary>
    public void Mark(Span<double> present)
    {
        present.Clear();
        for (var row = 0; row < Count; row++)
            present[this[row]] = 1;
    }
}
