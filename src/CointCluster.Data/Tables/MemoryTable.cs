using System.Globalization;

namespace CointCluster.Data.Tables;

/// <summary>A column in memory. A cell is its text if it has one, else its number; NaN is a missing value.</summary>
internal sealed record Column(string Name, double[]? Numbers, string?[]? Texts = null);

/// <summary>A table decoded from a format that has types.</summary>
internal sealed class MemoryTable(string name, Column[] columns, int rows) : Table(name, Array.ConvertAll(columns, column => column.Name))
{
    public Column[] Columns => columns;

    public override int ExpectedRows => rows;

    public override RowReader Open() => new Reader(columns, rows);

    private sealed class Reader(Column[] columns, int rows) : RowReader
    {
        private readonly char[]?[] _spelled = new char[columns.Length][];
        private int _row = -1;

        public override int Line => _row + 1;

        public override int Fields => columns.Length;

        public override bool MoveNext() => ++_row < rows;

        public override bool IsTyped(int column) => column < 0 || columns[column].Texts?[_row] is null;

        public override ReadOnlySpan<char> Text(int column)
        {
            if (!IsTyped(column))
                return Cell.Trim(columns[column].Texts?[_row]);
            if (Number(column) is var number && double.IsNaN(number))
                return [];
            var buffer = _spelled[column] ??= new char[32];
            number.TryFormat(buffer, out var length, provider: CultureInfo.InvariantCulture);
            return buffer.AsSpan(0, length);
        }

        public override bool TryNumber(int column, DecimalMark mark, out double value) =>
            IsTyped(column) ? !double.IsInfinity(value = Number(column)) : base.TryNumber(column, mark, out value);

        private double Number(int column) => column < 0 ? double.NaN : columns[column].Numbers?[_row] ?? double.NaN;
    }
}
