namespace CointCluster.Core.Inference;

/// <summary>Completes the units' innovations on all dates that some unit has, so that a drawn date keeps their dependence.</summary>
internal static class DatedInnovations
{
    /// <summary>Where a unit has none, it gets its share of that date's mean, and its own remainder from another date.</summary>
    /// <param name="innovations">A column for each unit, with NaN where it has none. It is changed in place.</param>
    /// <returns>The dates that some unit has.</returns>
    public static int[] Complete(Matrix innovations)
    {
        var sums = new double[innovations.Rows];
        var counts = new int[innovations.Rows];
        int[] Own(int unit) => [.. Enumerable.Range(0, innovations.Rows).Where(t => !double.IsNaN(innovations[t, unit]))];
        for (var unit = 0; unit < innovations.Columns; unit++)
        {
            var own = Own(unit);
            var scale = Math.Sqrt(own.Average(t => innovations[t, unit] * innovations[t, unit]));
            foreach (var t in own)
            {
                sums[t] += innovations[t, unit] / scale;
                counts[t]++;
            }
        }

        int[] dates = [.. Enumerable.Range(0, innovations.Rows).Where(t => counts[t] > 0)];
        double Mean(int t) => sums[t] / counts[t];
        for (var unit = 0; unit < innovations.Columns; unit++)
        {
            var own = Own(unit);
            var loading = own.Sum(t => innovations[t, unit] * Mean(t)) / Math.Max(own.Sum(t => Mean(t) * Mean(t)), double.Epsilon);
            foreach (var t in dates.Except(own))
            {
                var source = own[t % own.Length];
                innovations[t, unit] = innovations[source, unit] + (loading * (Mean(t) - Mean(source)));
            }
        }

        return dates;
    }
}
