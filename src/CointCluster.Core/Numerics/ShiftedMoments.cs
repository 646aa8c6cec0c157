namespace CointCluster.Core.Numerics;

/// <summary>Moments of leads and lags, from the fact that they are the same series slid by one row.</summary>
internal static class ShiftedMoments
{
    /// <summary>
    /// The lower triangle of z'z, where each column from <paramref name="series"/> on is the column that many places before it, moved one period later. Only
    /// the first set of columns takes inner products; every other entry is an earlier one with one term dropped and one added.
    /// </summary>
    public static void LowerGram(Dense dense, in Matrix gram, in Matrix z, int series)
    {
        var count = z.Columns;
        if (count == 0)
            return;

        dense.Cross(gram.ColumnRange(0, series), z, z.ColumnRange(0, series));
        var first = count <= 256 ? stackalloc double[count] : new double[count];
        var last = count <= 256 ? stackalloc double[count] : new double[count];
        for (var j = 0; j < count; j++)
            (first[j], last[j]) = (z[0, j], z[z.Rows - 1, j]);

        for (var j = series; j < count; j++)
        {
            Span<double> target = gram.Span(j)[j..], source = gram.Span(j - series).Slice(j - series, target.Length);
            Span<double> leaving = first.Slice(j - series, target.Length), entering = last.Slice(j, target.Length);
            double dropped = leaving[0], added = entering[0];
            for (var i = 0; i < target.Length; i++)
                target[i] = source[i] + ((entering[i] * added) - (leaving[i] * dropped));
        }
    }
}
