namespace CointCluster.Core.LongRun;

/// <summary>Many small matrices I + G'G, each over those rows of G that one row or column of a matrix of ones and zeros marks.</summary>
internal sealed class MaskedMoments(Dense dense)
{
    private Scratch _products, _sumStore, _rootStore, _row;
    private Matrix _sums, _roots;
    private int _order;

    public int Count => _sums.Rows;

    /// <summary>An entry on or below the diagonal.</summary>
    public double this[int index, int row, int column] => _sums[index, (row * (row + 1) / 2) + column] + (row == column ? 1 : 0);

    public void OfEachRow(in Matrix marks, in Matrix g)
    {
        var products = Products(g, marks.Rows);
        dense.Multiply(_sums, marks, products);
        Factor();
    }

    public void OfEachColumn(in Matrix marks, in Matrix g)
    {
        var products = Products(g, marks.Columns);
        dense.Cross(_sums, marks, products);
        Factor();
    }

    /// <summary>A matrix's Cholesky factor.</summary>
    public Matrix Root(int index) => _roots.ColumnRange(index * _order, _order);

    /// <summary>Multiplies each row by its own matrix's inverse.</summary>
    public void Solve(in Matrix rows)
    {
        var column = _row.Shape(_order, 1);
        for (var index = 0; index < Count && _order > 0; index++)
        {
            for (var f = 0; f < _order; f++)
                column[f] = rows[index, f];
            Cholesky.Solve(Root(index), column);
            for (var f = 0; f < _order; f++)
                rows[index, f] = column[f];
        }
    }

    /// <summary>The product of each pair of columns, so that one matrix product gives all the sums.</summary>
    private Matrix Products(in Matrix g, int count)
    {
        _order = g.Columns;
        var products = _products.Shape(g.Rows, _order * (_order + 1) / 2);
        _sums = _sumStore.Shape(count, products.Columns);
        for (int f = 0, pair = 0; f < _order; f++)
        {
            for (var other = 0; other <= f; other++, pair++)
            {
                Span<double> left = g.Span(f), right = g.Span(other), product = products.Span(pair);
                for (var i = 0; i < product.Length; i++)
                    product[i] = left[i] * right[i];
            }
        }

        return products;
    }

    private void Factor()
    {
        _roots = _rootStore.Shape(_order, Count * _order);
        for (var index = 0; index < Count && _order > 0; index++)
        {
            var root = Root(index);
            for (var j = 0; j < _order; j++)
            {
                for (var i = j; i < _order; i++)
                    root[i, j] = this[index, i, j];
            }

            dense.Factor(root);
        }
    }
}
