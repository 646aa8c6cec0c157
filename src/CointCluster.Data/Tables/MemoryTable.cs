using System.Globalization;

namespace CointCluster.Data.Tables;

/// <summary>A column in memory. A cell may have a number, a text or both; NaN is a missing number.</summary>
internal sealed record Column(string Name, double[]? Numbers, string?[]? Texts = null, string? Label = null);

/// <summary>A table decoded from a format that has types.</summary>
internal sealed class MemoryTable(string name, Column[] columns, int rows) : Table(name, Array.ConvertAll(columns, column => column.Name))
{
    public Column[] Columns => columns;

    public override int ExpectedRows => rows;

    /// <summary>Each row's place in the source, if that is not its number.</summary>
    public int[]? Lines { get; init; }

    public override RowReader Open() => new Reader(columns, rows, Lines);

    public override string? LabelOf(int column) => columns[column].Label ?? base.LabelOf(column);

    private sealed class Reader(Column[] columns, int rows, int[]? lines) : RowReader
    {
        private readonly char[]?[] _spelled = new char[columns.Length][];
        private int _row = -1;

        public override int Line => lines?[_row] ?? (_row + 1);

        public override int Fields => columns.Length;

        public override bool MoveNext() => ++_row < rows;

        public override bool IsTyped(int column) => !Has(column) || columns[column].Texts?[_row] is null || !double.IsNaN(Number(column));

        public override ReadOnlySpan<char> Text(int column)
        {
            if (Has(column) && columns[column].Texts?[_row] is { } text)
                return Cell.Trim(text);
            if (Number(column) is var number && double.IsNaN(number))
                return [];
            var buffer = _spelled[column] ??= new char[32];
            number.TryFormat(buffer, out var length, provider: CultureInfo.InvariantCulture);
            return buffer.AsSpan(0, length);
        }

        public override bool TryNumber(int column, DecimalMark mark, out double value) =>
            IsTyped(column) ? !double.IsInfinity(value = Number(column)) : base.TryNumber(column, mark, out value);

        private double Number(int column) => Has(column) ? columns[column].Numbers?[_row] ?? double.NaN : double.NaN;

        private bool Has(int column) => (uint)column < (uint)columns.Length;
    }
}
