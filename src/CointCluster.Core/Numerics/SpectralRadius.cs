namespace CointCluster.Core.Numerics;

/// <summary>The largest modulus of a square matrix's eigenvalues, as the limit of the m-th root of the norm of its m-th power.</summary>
internal sealed class SpectralRadius
{
    private Scratch _even, _odd, _companion;

    /// <summary>Scales a VAR's roots down to a cap, in place. Multiplying lag j's matrix by c^j multiplies every root by c.</summary>
    /// <param name="lags">The square matrices of the coefficients side by side, lag 1's first.</param>
    public void Cap(in Matrix lags, double cap)
    {
        if (lags.Columns == 0)
            return;
        var companion = _companion.Zeros(lags.Columns, lags.Columns);
        lags.CopyTo(companion.RowRange(0, lags.Rows));
        companion.RowRange(lags.Rows, lags.Columns - lags.Rows).SetIdentity();
        var shrink = cap / AtLeast(cap, companion);
        for (var column = 0; column < lags.Columns && shrink < 1; column++)
        {
            foreach (ref var coefficient in lags.Span(column))
                coefficient *= Math.Pow(shrink, (column / lags.Rows) + 1);
        }
    }

    /// <summary>The radius, or <paramref name="floor"/> if the radius is smaller. Most matrices leave after a few squarings.</summary>
    public double AtLeast(double floor, in Matrix a)
    {
        var power = _even.CopyOf(a);
        var next = _odd.Shape(a.Rows, a.Rows);
        double logRadius = 0, weight = 1, logFloor = Math.Log(floor);
        for (var squarings = 0; squarings < 48; squarings++, weight /= 2)
        {
            double squares = 0;
            for (var j = 0; j < power.Columns; j++)
                squares += Dense.Serial.Dot(power.Column(j), power.Column(j));
            logRadius += weight * Math.Log(squares) / 2;
            if (logRadius <= logFloor)
                return floor;

            next.Clear();
            Dense.Serial.AddProduct(next, power, power, 1 / squares);
            (power, next) = (next, power);
        }

        return Math.Exp(logRadius);
    }
}
