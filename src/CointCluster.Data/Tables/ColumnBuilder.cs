namespace CointCluster.Data.Tables;

/// <summary>Fills a column from the top. Memory for numbers or for texts is taken only at the first of either.</summary>
internal sealed class ColumnBuilder(int rows)
{
    private readonly TextPool _pool = new();
    private double[]? _numbers;
    private string?[]? _texts;
    private int _row;

    public void Add((double? Number, string? Text) cell)
    {
        if (cell.Text is not null)
            (_texts ??= new string[rows])[_row] = _pool.Get(cell.Text);
        if (cell.Number is { } number)
        {
            if (_numbers is null)
                Array.Fill(_numbers = new double[rows], double.NaN);
            _numbers[_row] = number;
        }

        _row++;
    }

    public Column Build(string name) => new(name, _numbers, _texts);
}
