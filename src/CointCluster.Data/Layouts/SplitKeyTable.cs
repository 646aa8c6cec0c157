using CointCluster.Data.Tables;

namespace CointCluster.Data.Layouts;

/// <summary>Eurostat's first column, as in <c>freq,unit,geo\TIME_PERIOD</c>, seen as the several that it packs.</summary>
internal sealed class SplitKeyTable : Table
{
    private readonly Table _packed;
    private readonly int _keys;

    private SplitKeyTable(Table packed, string[] keys)
        : base(packed.Name, [.. keys, .. packed.Names[1..]]) =>
        (_packed, _keys, Format, IsFreeForm, Separator, EncodingAssumed) =
            (packed, keys.Length, packed.Format, packed.IsFreeForm, packed.Separator, packed.EncodingAssumed);

    public override int ExpectedRows => _packed.ExpectedRows;

    /// <summary>The table itself, if its first column is an ordinary one.</summary>
    public static Table Unpack(Table table) => table.Names is [var first, _, ..] && first.Split('\\') is [var keys, var across]
        && Headers.Times.Contains(Headers.Plain(across))
        ? new SplitKeyTable(table, keys.Split(',', StringSplitOptions.TrimEntries)).Within(table.Part, table.IsSheet)
        : table;

    public override RowReader Open() => new Reader(_packed.Open(), _keys);

    private sealed class Reader(RowReader packed, int keys) : RowReader
    {
        private string[] _parts = [];

        public override int Line => packed.Line;

        public override int Fields => packed.Fields + _parts.Length - 1;

        public override bool MoveNext()
        {
            var found = packed.MoveNext();
            _parts = found ? packed.Text(0).ToString().Split(',', StringSplitOptions.TrimEntries) : [];
            return found;
        }

        public override ReadOnlySpan<char> Text(int column) => column < keys ? _parts.ElementAtOrDefault(column) : packed.Text(column - keys + 1);

        public override void Dispose()
        {
            packed.Dispose();
            base.Dispose();
        }
    }
}
