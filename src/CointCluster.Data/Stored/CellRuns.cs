using System.Runtime.InteropServices;
using CointCluster.Core.Numerics;

namespace CointCluster.Data.Stored;

/// <summary>Values of one unit and variable in consecutively numbered periods. NaN is a blank.</summary>
internal readonly ref struct CellRun(int unit, int variable, int first, ReadOnlySpan<double> values)
{
    public int Unit { get; } = unit;

    public int Variable { get; } = variable;

    public int First { get; } = first;

    public ReadOnlySpan<double> Values { get; } = values;
}

/// <summary>Cells of a stored panel, by the numbers of its <see cref="PanelOutline"/>. A later run overwrites an earlier one.</summary>
/// <param name="Column">For each run its unit, variable, first period and length, and then its values. Snapshots store this, so it never changes.</param>
internal readonly record struct CellRuns(Matrix Column)
{
    private const int Head = 4;

    public bool IsEmpty => Column.Rows == 0;

    public Enumerator GetEnumerator() => new(IsEmpty ? [] : Column.Span(0));

    public CellRuns[] Split(int blocks, Func<int, int> blockOfUnit)
    {
        var lengths = new int[blocks];
        foreach (var run in this)
            lengths[blockOfUnit(run.Unit)] += Head + run.Values.Length;
        var writers = Array.ConvertAll(lengths, length => new Writer(length));
        foreach (var run in this)
            writers[blockOfUnit(run.Unit)].Add(run.Unit, run.Variable, run.First, run.Values);
        return Array.ConvertAll(writers, writer => writer.Finish());
    }

    internal ref struct Enumerator(ReadOnlySpan<double> rest)
    {
        private ReadOnlySpan<double> _rest = rest;

        public CellRun Current { get; private set; }

        public bool MoveNext()
        {
            if (_rest.IsEmpty)
                return false;
            Current = new CellRun((int)_rest[0], (int)_rest[1], (int)_rest[2], _rest.Slice(Head, (int)_rest[3]));
            _rest = _rest[(Head + Current.Values.Length)..];
            return true;
        }
    }

    /// <summary>Writes runs, and joins cells to the last run if they continue it.</summary>
    internal sealed class Writer(int capacity = 0)
    {
        private readonly List<double> _column = new(capacity);
        private int _last = -1;

        public int Length => _column.Count;

        public void Add(CellRuns cells)
        {
            foreach (var run in cells)
                Add(run.Unit, run.Variable, run.First, run.Values);
        }

        public void Add(int unit, int variable, int first, ReadOnlySpan<double> values)
        {
            if (_last < 0 || _column[_last] != unit || _column[_last + 1] != variable || _column[_last + 2] + _column[_last + 3] != first)
            {
                _last = _column.Count;
                _column.AddRange((ReadOnlySpan<double>)[unit, variable, first, 0]);
            }

            _column[_last + 3] += values.Length;
            _column.AddRange(values);
        }

        public CellRuns Finish()
        {
            var column = new Matrix(_column.Count, 1);
            CollectionsMarshal.AsSpan(_column).CopyTo(column.Span(0));
            return new CellRuns(column);
        }
    }
}
