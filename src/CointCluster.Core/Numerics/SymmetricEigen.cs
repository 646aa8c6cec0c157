namespace CointCluster.Core.Numerics;

/// <summary>All eigenvalues of a symmetric matrix, and as many leading eigenvectors as are asked for.</summary>
/// <remarks>
/// Householder reduction, then implicit QR with Wilkinson shifts. The rotations are logged and replayed on
/// the few vectors wanted. A library solver would form all vectors, and allocate, in every bootstrap draw.
/// </remarks>
internal sealed class SymmetricEigen(Dense dense)
{
    private readonly List<(int Row, double Cos, double Sin)> _rotations = [];
    private Scratch _valueStore, _offStore, _pairs, _vectors;
    private Matrix _reflectors, _values;
    private int[] _order = [];

    /// <summary>The eigenvalue of a given rank, 0 being the largest.</summary>
    public double this[int rank] => _values[_order[rank]];

    /// <summary>Decomposes a full symmetric matrix, which it overwrites and keeps using.</summary>
    public void Decompose(in Matrix a)
    {
        var n = a.Rows;
        _reflectors = a;
        _values = _valueStore.Shape(n, 1);
        var off = _offStore.Shape(n, 1).Span(0);
        Tridiagonalize(a, _values.Span(0), off);
        Diagonalize(_values.Span(0), off);

        if (_order.Length != n)
            _order = new int[n];
        for (var i = 0; i < n; i++)
            (_order[i], off[i]) = (i, -_values[i]);
        off.Sort(_order.AsSpan());
    }

    /// <summary>The unit eigenvectors of the largest eigenvalues, as columns.</summary>
    public Matrix Leading(int count)
    {
        var n = _reflectors.Rows;
        var vectors = _vectors.Zeros(n, count);
        for (var j = 0; j < count; j++)
            vectors[_order[j], j] = 1;

        for (var r = _rotations.Count - 1; r >= 0; r--)
        {
            var (row, cos, sin) = _rotations[r];
            for (var j = 0; j < count; j++)
            {
                ref double upper = ref vectors[row, j], lower = ref vectors[row + 1, j];
                (upper, lower) = ((cos * upper) - (sin * lower), (sin * upper) + (cos * lower));
            }
        }

        var along = _pairs.Shape(1, count);
        for (var j = n - 3; j >= 0; j--)
        {
            Matrix v = _reflectors.Block(j + 1, j, n - j - 1, 1), tail = vectors.RowRange(j + 1, n - j - 1);
            dense.Cross(along, v, tail);
            dense.AddProduct(tail, v, along, -1);
        }

        return vectors;
    }

    /// <summary>Reduces the matrix to tridiagonal form, and leaves each reflector I - v v' as its v, below the diagonal.</summary>
    private void Tridiagonalize(in Matrix a, Span<double> diagonal, Span<double> off)
    {
        var n = a.Rows;
        for (var j = 0; j < n; j++)
        {
            diagonal[j] = a[j, j];
            var size = n - j - 1;
            off[j] = size == 1 ? a[j + 1, j] : 0;
            if (size < 2)
                continue;

            Matrix v = a.Block(j + 1, j, size, 1), rest = a.Block(j + 1, j + 1, size, size);
            var norm = Math.Sqrt(dense.Dot(v, v));
            if (norm < 1e-140)
            {
                v.Clear();
                continue;
            }

            off[j] = -Math.CopySign(norm, v[0]);
            v[0] -= off[j];
            var scale = 1 / Math.Sqrt(norm * Math.Abs(v[0]));
            foreach (ref var entry in v.Span(0))
                entry *= scale;

            // rest -= v w' + w v' in one pass, with the columns (v, w, v) serving as both factors.
            var pairs = _pairs.Shape(size, 3);
            var w = pairs.Column(1);
            dense.Multiply(w, rest, v);
            var half = dense.Dot(v, w) / 2;
            for (var i = 0; i < size; i++)
            {
                pairs[i, 0] = pairs[i, 2] = v[i];
                w[i] -= half * v[i];
            }

            dense.AddOuter(rest, pairs.ColumnRange(0, 2), pairs.ColumnRange(1, 2), -1);
        }
    }

    private void Diagonalize(Span<double> d, Span<double> e)
    {
        _rotations.Clear();
        double size = 0;
        for (var i = 0; i < d.Length; i++)
            size = Math.Max(size, Math.Abs(d[i]) + Math.Abs(e[i]));
        var negligible = size * 2.2e-16;

        for (int last = d.Length - 1, sweeps = 0; last > 0;)
        {
            if (!(Math.Abs(e[last - 1]) > negligible))
            {
                (last, sweeps) = (last - 1, 0);
                continue;
            }

            if (++sweeps > 100)
                throw new ArithmeticException("The eigenvalue iteration did not converge.");
            var first = last - 1;
            while (first > 0 && Math.Abs(e[first - 1]) > negligible)
                first--;
            Sweep(d, e, first, last);
        }
    }

    /// <summary>One shifted QR step, which chases a bulge down the unreduced part.</summary>
    private void Sweep(Span<double> d, Span<double> e, int first, int last)
    {
        double gap = (d[last - 1] - d[last]) / 2, square = e[last - 1] * e[last - 1];
        var shift = d[last] - (square / (gap + Math.CopySign(Math.Sqrt((gap * gap) + square), gap)));
        double x = d[first] - shift, bulge = e[first];
        for (var i = first; i < last; i++)
        {
            var length = Math.Sqrt((x * x) + (bulge * bulge));
            var (cos, sin) = length == 0 ? (1, 0) : (x / length, bulge / length);
            if (i > first)
                e[i - 1] = length;

            var mixed = (sin * (d[i + 1] - d[i])) + (2 * cos * e[i]);
            d[i] += sin * mixed;
            d[i + 1] -= sin * mixed;
            x = e[i] = (cos * mixed) - e[i];
            if (i + 1 < last)
            {
                bulge = sin * e[i + 1];
                e[i + 1] *= cos;
            }

            _rotations.Add((i, cos, sin));
        }
    }
}
