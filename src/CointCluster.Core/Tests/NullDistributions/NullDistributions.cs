using CointCluster.Core.Replication;

namespace CointCluster.Core.Tests;

/// <summary>How a panel statistic is reported: less a mean, over a spread, and against a distribution if one is known.</summary>
internal sealed record PanelNull(double Mean, double Spread, NullDistribution? Distribution);

/// <summary>Null distributions: from the table, or else simulated by the same means. Their seed is fixed, so they depend on the sample's shape alone.</summary>
internal sealed class NullDistributions(int? threads, RunContext context)
{
    private const int UnitDraws = 10_000, MostUnitDraws = 200_000, PanelDraws = 2_000, FewestPanelDraws = 200;

    /// <summary>The most cells simulated for one test of whole panels.</summary>
    private const long PanelCells = 40_000_000;

    /// <summary>Longer samples take the distribution at this length, and more units the normal one.</summary>
    private const int LongestSimulated = 1_000, NormalFrom = 200;

    private readonly Dictionary<(NullCase, int), NullDistribution> _single = [];
    private readonly Dictionary<(TestFamilySpec, int, int), PanelNull[]> _panels = [];

    /// <param name="test">The case.</param>
    /// <param name="rows">The regression's.</param>
    /// <param name="siblings">Cases to simulate with it, if the table does not cover it.</param>
    public NullDistribution For(NullCase test, int rows, IEnumerable<NullCase> siblings)
    {
        if (_single.TryGetValue((test, rows), out var known))
            return known;
        if (NullTable.Find(test, rows) is { } tabulated)
            return _single[(test, rows)] = tabulated;
        NullCase[] cases = [.. siblings.Append(test).Distinct().Where(other => NullTable.Find(other, rows) is null).OrderBy(other => other.Series)];
        foreach (var (drawn, draws) in NullTableGenerator.Simulate(cases, Math.Min(rows, LongestSimulated), UnitDraws, threads, context))
            _single[(drawn, rows)] = QuantileNull.Of(draws, drawn.RightTail);
        return _single[(test, rows)];
    }

    /// <summary>For each of the family's panel tests, with independent units of this number and length, and with its own rule for lags.</summary>
    public PanelNull[] For(TestFamily family, int units, int periods)
    {
        if (_panels.TryGetValue((family.Spec, units, periods), out var known))
            return known;
        var job = new IndependentNullJob(
            family.Spec, 1, (int)Math.Min(periods, Math.Max(LongestSimulated, 4 * family.FewestPeriods(panel: true))), NullTableGenerator.Seed);

        // The error of a simulated mean is multiplied by the root of the number of units.
        var pool = DrawList.Run(job, (int)Math.Clamp(50L * units, UnitDraws, MostUnitDraws), threads, context);
        var resampled = units < NormalFrom ? Resample(pool, units) : null;
        return _panels[(family.Spec, units, periods)] = Array.ConvertAll(family.PanelTests, test =>
            test.OfMeans is { } statistic ? Standardized(statistic, test.RightTail, pool, resampled, units)
            : new PanelNull(
                0, 1, test.ChiSquareDf is { } df ? new ChiSquareNull(df(units)) : OfWholePanels(job with { Units = family.SimulatedUnits(units) }, test)));
    }

    /// <summary>The means of many panels, each put together from the simulated units.</summary>
    private static double[][] Resample(Matrix pool, int units)
    {
        var picks = new int[units];
        var panel = new Matrix(pool.Rows, units);
        return [.. Enumerable.Range(0, UnitDraws).Select(draw =>
        {
            new RandomStream(NullTableGenerator.Seed, draw, StreamPurpose.Bootstrap).Indices(picks, pool.Columns);
            for (var unit = 0; unit < units; unit++)
                pool.Column(picks[unit]).CopyTo(panel.Column(unit));
            return TestFamily.Means(panel);
        })];
    }

    /// <summary>The mean and the variance are those of the delta method, as in the tests' published tables.</summary>
    private static PanelNull Standardized(Func<double[], double> statistic, bool rightTail, Matrix pool, double[][]? resampled, int units)
    {
        var means = TestFamily.Means(pool);
        var gradient = Algebra.Build(1, means.Length, (_, i) =>
        {
            var step = 1e-6 * (Math.Abs(means[i]) + 1e-6);
            double At(double shift) => statistic([.. means.Select((mean, j) => j == i ? mean + shift : mean)]);
            return (At(step) - At(-step)) / (2 * step);
        });
        double centre = statistic(means), spread = Math.Sqrt((gradient * pool).T.Centred().Moments()[0] / units);
        return new PanelNull(
            centre, spread, resampled is null
                ? new NormalNull(rightTail ? 1 : -1)
                : QuantileNull.Of(resampled.Select(panel => (statistic(panel) - centre) / spread), rightTail));
    }

    private QuantileNull? OfWholePanels(IndependentNullJob job, PanelTest test) =>
        Math.Min(PanelCells / ((long)job.Units * job.Periods), PanelDraws) is >= FewestPanelDraws and var draws
            ? QuantileNull.Of(DrawList.Run(job, (int)draws, threads, context).T.Span(0).ToArray(), test.RightTail)
            : null;
}
