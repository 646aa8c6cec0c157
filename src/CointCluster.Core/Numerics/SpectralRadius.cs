namespace CointCluster.Core.Numerics;

/// <summary>The largest modulus of a square matrix's eigenvalues, as the limit of the m-th root of the norm of its m-th power.</summary>
internal sealed class SpectralRadius
{
    private Scratch _even, _odd;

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
