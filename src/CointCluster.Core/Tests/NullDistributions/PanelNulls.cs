using CointCluster.Core.Replication;

namespace CointCluster.Core.Tests;

/// <summary>How a panel statistic is reported: less a mean, over a spread, and against a distribution if one is known.</summary>
internal sealed record PanelNull(double Mean, double Spread, NullDistribution? Distribution);

/// <summary>The null distributions of panel tests, for independent units of the sample's number and length, under its own rule for lags.</summary>
/// <param name="threads">On each machine.</param>
/// <param name="asFirstReleased">Whether to simulate no more units than the first release did.</param>
internal sealed class PanelNulls(int? threads, RunContext context, bool asFirstReleased = false)
{
    private const int UnitDraws = 10_000, PanelDraws = 2_000, FewestPanelDraws = 200;

    /// <summary>The cells simulated for one test of whole panels, and those of the largest panel that gets the fewest draws even so.</summary>
    private const long PanelCells = 40_000_000, LargestSimulated = 1_000_000;

    /// <summary>The number of units from which a function of means is taken as normal.</summary>
    private const int NormalFrom = 200;

    /// <summary>A mean over more units or cells is simulated at this many. That overstates the units' own noise, so it rejects too seldom.</summary>
    private const int UnitsOfAMean = 4_000, CellsOfAMean = 400_000;

    private const int UnitsOfAllPanels = 1_500_000;

    private readonly Dictionary<(TestFamilySpec, int Units, int Periods, int Test), PanelNull> _known = [];

    /// <param name="tests">Those that are wanted, by their places.</param>
    public PanelNull[] For(TestFamily family, int[] tests, int units, int periods)
    {
        var spec = family.Spec;
        var length = UnitNulls.SimulatedPeriods(family, periods);
        var job = new IndependentNullJob(spec with { Patterns = spec.Patterns?.ForUnits(units) }, length) { ForPanel = true };

        var size = PoolSize(units, length);
        var pool = new Lazy<Matrix>(() => DrawList.Run(job, spec.IsUnbalanced ? size / units * units : size, threads, context));
        var alike = new Lazy<Matrix>(() => spec.IsUnbalanced ? WithEqualMeans(pool.Value, job.Spec) : pool.Value);
        var resampled = new Lazy<double[][]?>(() => units < NormalFrom ? Resample(alike.Value, units) : null);
        PanelNull Simulate(int place) => family.PanelTests[place] switch
        {
            MeanTest test => OfMeans(test, alike.Value, resampled.Value, units),
            FisherTest test => OfFisher(job.Spec.Create(), test, pool.Value, units),
            WholePanelTest { KnownNull: { } known } => known(units, periods),
            var test => OfWholePanels(job with { WholeTest = place }, (WholePanelTest)test, units),
        };

        // The quantiles follow from the rest of the spec and from whether they were simulated, which one run does not vary.
        var key = spec with { UnitQuantiles = null };
        return Array.ConvertAll(tests, test => _known.GetValueOrDefault((key, units, periods, test)) ?? (_known[(key, units, periods, test)] = Simulate(test)));
    }

    /// <summary>The tests' means and spreads alone, for a caller whose own draws give the distribution. That spares simulating whole panels.</summary>
    public PanelNull[] ScalesFor(TestFamily family, int[] tests, int units, int periods)
    {
        var ofMeans = Array.FindAll(tests, test => family.PanelTests[test] is MeanTest);
        var scales = ofMeans.Zip(For(family, ofMeans, units, periods)).ToDictionary();
        return Array.ConvertAll(tests, test => scales.GetValueOrDefault(test) ?? new PanelNull(0, SpreadOf(family.PanelTests[test], units), null));
    }

    /// <summary>A mean of chi-square terms on two degrees of freedom is reported as their sum.</summary>
    private static double SpreadOf(PanelTest test, int units) => test is WholePanelTest { Df: { } df } ? 2.0 / df(units) : 1;

    /// <summary>A panel has a fixed number of units of each length, so the differences between their means are no part of its variance.</summary>
    private static Matrix WithEqualMeans(Matrix pool, TestFamilySpec spec)
    {
        var overall = TestFamily.Means(pool);
        var moved = pool.Copy();
        foreach (var alike in Enumerable.Range(0, pool.Columns).GroupBy(unit => spec.RunOf(unit, 0).Length))
        {
            var own = TestFamily.Means(Algebra.Join([.. alike.Select(pool.Column)]));
            foreach (var unit in alike)
            {
                for (var figure = 0; figure < own.Length; figure++)
                    moved[figure, unit] += overall[figure] - own[figure];
            }
        }

        return moved;
    }

    /// <summary>The means of many panels, each put together from the simulated units.</summary>
    private static double[][] Resample(Matrix pool, int units)
    {
        var picks = new int[units];
        var panel = new Matrix(pool.Rows, units);
        return [.. Enumerable.Range(0, UnitDraws).Select(draw =>
        {
            new RandomStream(NullTable.Seed, draw, StreamPurpose.Bootstrap).Indices(picks, pool.Columns);
            for (var unit = 0; unit < units; unit++)
                pool.Column(picks[unit]).CopyTo(panel.Column(unit));
            return TestFamily.Means(panel);
        })];
    }

    /// <summary>The mean and the variance are those of the delta method, as in the tests' published tables.</summary>
    private static PanelNull OfMeans(MeanTest test, Matrix pool, double[][]? resampled, int units)
    {
        var statistic = test.OfMeans;
        var means = TestFamily.Means(pool);
        var gradient = Algebra.Build(1, means.Length, (_, i) =>
        {
            var step = 1e-6 * (Math.Abs(means[i]) + 1e-6);
            double At(double shift) => statistic([.. means.Select((mean, j) => j == i ? mean + shift : mean)]);
            return (At(step) - At(-step)) / (2 * step);
        });
        double centre = statistic(means), spread = Math.Sqrt((gradient * pool).T.Centred().Moments()[0] / units);
        NullDistribution standard = resampled is null
            ? new NormalNull(test.RightTail ? 1 : -1)
            : QuantileNull.Of(resampled.Select(panel => (statistic(panel) - centre) / spread), test.RightTail);
        var rootN = Math.Sqrt(units);
        return test.IsStandardized
            ? new PanelNull(0, 1 / rootN, new RescaledNull(standard, rootN * centre, rootN * spread))
            : new PanelNull(centre, spread, standard);
    }

    /// <summary>Chi-square, with Bartlett's correction for the small errors of the units' p-values, which add up.</summary>
    private static PanelNull OfFisher(TestFamily family, FisherTest test, Matrix pool, int units)
    {
        var correction = family.Fisher(test.UnitTest, pool) / (2.0 * pool.Columns);
        return new PanelNull(0, 1, new RescaledNull(new ChiSquareNull(2 * units), 0, correction));
    }

    /// <summary>A simulated mean's error is multiplied by the root of the number of units. With 400 draws for each, that moves a z by 0.05.</summary>
    private int PoolSize(int units, int periods)
    {
        var least = Math.Clamp(50L * units, UnitDraws, 200_000);
        var wanted = Math.Min(400L * units, Math.Min(PanelCells / periods, 600_000));
        return (int)(asFirstReleased ? least : Math.Max(least, wanted));
    }

    private PanelNull OfWholePanels(IndependentNullJob job, WholePanelTest test, int units)
    {
        var spread = SpreadOf(test, units);
        var simulated = test.IsMean ? Math.Min(units, Math.Clamp(CellsOfAMean / job.Periods, 100, UnitsOfAMean)) : units;
        var cells = (long)simulated * job.Periods;
        if (cells > LargestSimulated)
            return new PanelNull(0, spread, null);

        var panels = job with { Units = simulated, Spec = job.Spec with { Patterns = job.Spec.Patterns?.ForUnits(simulated) } };
        var affordable = Math.Min(PanelCells / cells, test.IsMean ? UnitsOfAllPanels / simulated : PanelDraws);
        var draws = DrawList.Run(panels, (int)Math.Clamp(affordable, FewestPanelDraws, PanelDraws), threads, context).T;
        return new PanelNull(0, spread, QuantileNull.Of(draws.Span(0).ToArray().Select(value => value / spread), test.RightTail));
    }
}
