namespace CointCluster.Core;

/// <summary>A weighted sum of slopes, and the value that it has under the null.</summary>
internal sealed record Restriction(int[] Slopes, double[] Weights, double Value)
{
    /// <summary>The restrictions' weights, with a column for each restriction.</summary>
    public static Matrix Rows(Restriction[] restrictions, int slopes)
    {
        var rows = new Matrix(slopes, restrictions.Length);
        foreach (var (r, restriction) in restrictions.Index())
        {
            for (var i = 0; i < restriction.Slopes.Length; i++)
                rows[restriction.Slopes[i], r] = restriction.Weights[i];
        }

        return rows;
    }
}
