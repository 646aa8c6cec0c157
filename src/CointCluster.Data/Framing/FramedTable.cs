using CointCluster.Data.Tables;

namespace CointCluster.Data.Framing;

/// <summary>What a table needs beyond the rows below its header.</summary>
/// <param name="Columns">The part of each row that belongs to the table.</param>
/// <param name="Sections">The table's lines, in order.</param>
/// <param name="Keys">How many of the table's columns stand before the numbers. Any captions come after those, as one more.</param>
/// <param name="Outlined">How many of the table's first columns name a group in that group's first row only.</param>
internal sealed record Frame(CellRange Columns, List<Section> Sections, int Keys, int Outlined)
{
    public bool HasCaptions => Sections.Exists(section => section.Caption.Length > 0);

    public bool IsNeeded => Columns != CellRange.All || Sections is not [{ LastLine: int.MaxValue }] || Outlined > 0;
}

/// <summary>A table cut out of a larger one, with its blank keys filled in.</summary>
internal sealed class FramedTable(Table whole, string[] names, Frame frame) : TableView(whole, names)
{
    public override RowReader Open() => new Reader(Inner.Open(), frame);

    private sealed class Reader(RowReader inner, Frame frame) : RowReader
    {
        private readonly int _caption = frame.HasCaptions ? frame.Keys : int.MaxValue;
        private readonly string[] _groups = [.. Enumerable.Repeat("", frame.Outlined)];
        private int _section, _carried;

        public override int Line => inner.Line;

        public override int Fields => frame.Columns.Width(inner.Fields) + (frame.HasCaptions ? 1 : 0);

        public override int HeaderFields => frame.Columns.Width(inner.HeaderFields) + (frame.HasCaptions ? 1 : 0);

        public override bool MoveNext()
        {
            do
            {
                if (!inner.MoveNext())
                    return false;
                while (inner.Line > frame.Sections[_section].LastLine)
                {
                    if (++_section == frame.Sections.Count)
                        return false;
                }
            }
            while (inner.Line < frame.Sections[_section].FirstLine);

            Carry();
            return true;
        }

        public override ReadOnlySpan<char> Text(int column) =>
            column == _caption ? frame.Sections[_section].Caption : (uint)column < (uint)_carried ? _groups[column] : inner.Text(Source(column));

        public override bool IsTyped(int column) => IsOwn(column) && inner.IsTyped(Source(column));

        public override bool TryNumber(int column, DecimalMark mark, out double value) =>
            IsOwn(column) ? inner.TryNumber(Source(column), mark, out value) : base.TryNumber(column, mark, out value);

        public override void Dispose()
        {
            inner.Dispose();
            base.Dispose();
        }

        private bool IsOwn(int column) => column != _caption && column >= _carried;

        private int Source(int column) =>
            column >= 0 && frame.Columns.FirstColumn + column - (column > _caption ? 1 : 0) is var source && source <= frame.Columns.LastColumn ? source : -1;

        /// <summary>Fills in the blank cells before a row's first key, which belong to the groups above the row.</summary>
        private void Carry()
        {
            var first = 0;
            while (first < frame.Keys && inner.Text(Source(first)).IsEmpty)
                first++;
            _carried = first <= _groups.Length ? first : 0;
            for (var j = first; j < _groups.Length; j++)
                _groups[j] = inner.Text(Source(j)).ToString();
        }
    }
}
