namespace CointCluster.Core.Numerics;

/// <summary>Finds columns that are multiples of one another, in time near linear in their number.</summary>
internal static class ProportionalColumns
{
    /// <summary>The relative distance below which two columns are the same but for rounding.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>For each column, the first column that it is a multiple of: itself when there is none.</summary>
    public static int[] Originals(Matrix columns)
    {
        // Columns that match have the same angle with any fixed direction, so only neighbours in that order can.
        var dense = Dense.Serial;
        var direction = new Matrix(columns.Rows, 1);
        var stream = new RandomStream(0, 0, StreamPurpose.DesignParameters);
        for (var t = 0; t < direction.Rows; t++)
            direction[t] = stream.Uniform(t) - 0.5;

        var length = Math.Sqrt(dense.Dot(direction, direction));
        var squares = new double[columns.Columns];
        var angles = new double[columns.Columns];
        for (var j = 0; j < angles.Length; j++)
        {
            squares[j] = dense.Dot(columns.Column(j), columns.Column(j));
            angles[j] = squares[j] > 0 ? Math.Abs(dense.Dot(columns.Column(j), direction)) / (length * Math.Sqrt(squares[j])) : 2;
        }

        int[] originals = [.. Enumerable.Range(0, angles.Length)], order = [.. originals];
        Array.Sort(angles, order);
        var taken = new bool[order.Length];
        for (var a = 0; a < order.Length && angles[a] < 2; a++)
        {
            if (taken[a])
                continue;

            List<int> group = [order[a]];
            for (var b = a + 1; b < order.Length && angles[b] - angles[a] <= Tolerance; b++)
            {
                var cross = taken[b] ? 0 : dense.Dot(columns.Column(order[a]), columns.Column(order[b]));
                if (1 - (cross / squares[order[a]] * (cross / squares[order[b]])) < Tolerance * Tolerance)
                {
                    taken[b] = true;
                    group.Add(order[b]);
                }
            }

            var first = group.Min();
            foreach (var member in group)
                originals[member] = first;
        }

        return originals;
    }
}
