using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace CointCluster.Core.Tests.Estimators;

public class ArdlTests
{
    private static readonly EstimationOptions Plain = new() { Bootstrap = 0, Checks = false };

    private static readonly Gen<Case> Cases = Gen.Select(
            RandomPanel.Small.Select(panel => panel with { Units = panel.Units + 2 }),
            Gen.Bool,
            Gen.OneOf(Trend.Constant, Trend.None, Trend.Linear),
            Gen.Int[1, 3],
            Gen.Int[0, 3])
        .Select((panel, ragged, trend, p, q) => new Case(panel, ragged, trend, p, q));

    [Fact]
    public void Each_unit_of_a_mean_group_is_its_own_error_correction_regression() => Gen.Select(Cases, Gen.Int[-1, 3]).ForAll(30, drawn =>
    {
        var (sample, meanLags) = drawn;
        var k = sample.Panel.K;
        var result = meanLags < 0 ? sample.Estimate(Method.MeanGroup) : sample.Estimate(Method.CsArdl, meanLags);
        var book = sample.Book(meanLags);
        foreach (var (unit, name) in sample.Units)
        {
            var shortRun = book.ShortRun(unit, sample.P, sample.Q);
            var means = Enumerable.Range(0, k + 1).SelectMany(variable => book.Means(unit, variable, meanLags));
            var (b, v, _) = DynamicTextbook.Regress(
                book.Change(unit, k), [.. book.Regressors(unit), book.Level(unit, k, 1), .. shortRun.Select(term => term.Values), .. means]);
            foreach (var (j, slope) in result.Coefficients.Where(slope => slope.Unit == name).Index())
            {
                var theta = -b[j] / b[k];
                Matches(theta, (v[j, j] + (2 * theta * v[j, k]) + (theta * theta * v[k, k])) / (b[k] * b[k]), slope);
            }

            Matches(b[k], v[k, k], result.Adjustment.Single(row => row.Speed.Unit == name).Speed);
            Assert.Equal(shortRun.Count, result.ShortRun.Count(row => row.Unit == name));
            foreach (var (i, term) in shortRun.Index())
                Matches(b[k + 1 + i], v[k + 1 + i, k + 1 + i], result.ShortRun.Single(row => row.Unit == name && row.Term == term.Name));
        }
    });

    [Fact]
    public void The_pooled_mean_group_maximizes_the_likelihood_over_every_units_own_slopes() => Cases.ForAll(15, sample =>
    {
        var k = sample.Panel.K;
        var book = sample.Book();
        double LogLikelihood(IEnumerable<double> slopes) => sample.Units.Sum(unit =>
        {
            var error = book.Level(unit.Index, k, 1) - (Peer.Build.DenseOfColumnVectors(book.Regressors(unit.Index)) * CreateVector.DenseOfEnumerable(slopes));
            var shortRun = book.ShortRun(unit.Index, sample.P, sample.Q).Select(term => term.Values);
            var residuals = DynamicTextbook.Regress(book.Change(unit.Index, k), [error, .. shortRun]).Residuals;
            return -residuals.Count * (Math.Log(2 * Math.PI * (residuals * residuals) / residuals.Count) + 1) / 2;
        });

        var result = sample.Estimate(Method.PooledMeanGroup);
        var peak = LogLikelihood(result.Coefficients.Select(slope => slope.Estimate));
        Expect.Near(peak, result.LogLikelihood, 1e-10);
        var near = from j in Enumerable.Range(0, k)
                   from step in new[] { -1e-3, 1e-3 }
                   select result.Coefficients.Select((slope, i) => slope.Estimate + (i == j ? step * slope.StdError!.Value : 0));
        var own = sample.Estimate(Method.MeanGroup).Coefficients.Select(slope => slope.Estimate).Chunk(k);
        Assert.All(near.Concat(own), slopes => Assert.True(LogLikelihood(slopes) < peak));
    });

    [Fact]
    public void Dynamic_fixed_effects_are_one_regression_with_each_units_deterministic_terms() => Cases.ForAll(15, sample =>
    {
        var k = sample.Panel.K;
        var book = sample.Book();
        Vector<double> Stacked(Func<int, Vector<double>> of) => CreateVector.DenseOfEnumerable(sample.Units.SelectMany(unit => of(unit.Index)));
        IEnumerable<Vector<double>> Differences(int unit) =>
            book.ShortRun(unit, sample.P, sample.Q).SkipLast(book.Deterministic(unit).Count()).Select(term => term.Values);
        List<Vector<double>> Common(int unit) => [.. book.Regressors(unit), book.Level(unit, k, 1), .. Differences(unit)];
        var effects = from unit in sample.Units
                      from term in Enumerable.Range(0, book.Deterministic(0).Count())
                      select Stacked(other => book.Deterministic(other).ElementAt(term).Values * (other == unit.Index ? 1 : 0));
        var common = Common(0).Select((_, j) => Stacked(unit => Common(unit)[j]));
        var b = DynamicTextbook.Regress(Stacked(unit => book.Change(unit, k)), [.. common, .. effects]).Coefficients;

        var result = sample.Estimate(Method.DynamicFixedEffects);
        Expect.Near(b[k], Assert.Single(result.Adjustment).Speed.Estimate, 1e-8);
        foreach (var (j, slope) in result.Coefficients.Index())
            Expect.Near(-b[j] / b[k], slope.Estimate, 1e-8, 1);
    });

    [Fact]
    public void One_unit_has_the_same_slopes_pooled_or_not()
    {
        var panel = new RandomPanel(1, 90, 2, 1, 3).ToPanel();
        var (pooled, alone) = (panel.Estimate(Plain with { Method = Method.PooledMeanGroup }), panel.Estimate(Plain with { Method = Method.MeanGroup }));
        Assert.All(pooled.Coefficients.Zip(alone.Coefficients), pair => Expect.Near(pair.Second.Estimate, pair.First.Estimate, 1e-8, 1));
        Assert.Equal(Assert.Single(alone.Adjustment).HalfLife!.Value, Assert.Single(pooled.Adjustment).HalfLife!.Value, 7);
    }

    [Theory]
    [InlineData(0.0, 1)]
    [InlineData(0.5, 2)]
    public void The_automatic_order_is_the_true_one(double lagged, int order) =>
        Assert.Equal([order, order], Adjusting(20, _ => 1, _ => -0.3, lagged).Estimate(Plain with { Method = Method.MeanGroup }).Settings.Used.Ardl);

    [Fact]
    public void A_unit_too_short_for_the_common_order_keeps_the_lowest_unless_the_coefficients_are_common()
    {
        var whole = Adjusting(12, _ => 1, _ => -0.3, lagged: 0.5, lag: 2);
        Variable Cut(string name) =>
            new(name, [.. whole.Units.Select((unit, i) => whole.Series(unit, name).Select((v, t) => i == 0 && t > 14 ? double.NaN : v).ToArray())]);
        var panel = Panel.Unbalanced(whole.Units, whole.Periods, [Cut("y")], [Cut("x")]);
        var own = panel.Estimate(Plain with { Method = Method.PooledMeanGroup });
        Assert.Equal([3, 3], own.Settings.Used.Ardl);
        Assert.Equal([14, 77], own.Sample.Spans.Take(2).Select(span => span.Rows));
        Expect.Parts(string.Concat(own.Warnings), "too few periods for the automatic lags in unit 0");

        var common = panel.Estimate(Plain with { Method = Method.DynamicFixedEffects });
        Assert.Equal([3, 3], common.Settings.Used.Ardl);
        Assert.Equal([12, 77], common.Sample.Spans.Take(2).Select(span => span.Rows));
    }

    [Fact]
    public void The_Hausman_statistic_does_not_depend_on_the_regressors_order_or_scale()
    {
        var untested = 0;
        for (var seed = 0; seed < 40; seed++)
        {
            var panel = SimulationDesign.FactorPanel(4, "plain", 2).Generate(60, seed);
            Variable Column(string name, double scale = 1) =>
                new(name, [.. panel.Units.Select(unit => panel.Series(unit, name).Select(v => v * scale).ToArray())]);
            var names = panel.Labels.Regressors;
            var options = Plain with { Method = Method.PooledMeanGroup };
            var result = panel.Estimate(options);
            var swapped = new Panel(panel.Units, panel.Periods, Column("y"), [Column(names[1], 1e3), Column(names[0])]).Estimate(options);
            Expect.Near(result.Tests[0].Statistic, swapped.Tests[0].Statistic, 1e-6, 1);
            untested += result.Warnings.Count(warning => warning.StartsWith("In some direction", StringComparison.Ordinal));
        }

        Assert.InRange(untested, 5, 40);
    }

    [Fact]
    public void A_unit_that_decides_the_mean_is_named() => Expect.Parts(
        string.Concat(Adjusting(8, _ => 1, unit => unit == 3 ? 0 : -0.7).Estimate(Plain with { Method = Method.MeanGroup }).Warnings),
        "Most of the mean's variance comes from unit 3");

    [Fact]
    public void Two_groups_of_units_make_two_peaks_and_the_higher_wins()
    {
        var options = Plain with { Method = Method.PooledMeanGroup, Ardl = [1, 1] };
        Expect.Near(3, Adjusting(7, unit => unit < 2 ? -3 : 3, _ => -0.5).Estimate(options).Coefficients[0].Estimate, 0.02);

        // The second unit nearly mirrors the first, so neither's slope is much the likelier.
        var one = Adjusting(1, _ => 2, _ => -0.5);
        double[] x = one.Series("0", "x"), y = one.Series("0", "y");
        var mirrored = new Panel(["a", "b"], one.Periods, new("y", [y, [.. y.Select((value, t) => -value + (0.01 * Math.Sin(t)))]]), [new("x", [x, x])]);
        Assert.Contains(mirrored.Estimate(options).Warnings, warning => warning.Contains("another peak", StringComparison.Ordinal));
    }

    [Fact]
    public void A_unit_that_does_not_revert_is_named_and_has_no_half_life()
    {
        var result = Adjusting(4, _ => 1, unit => unit == 2 ? 0.05 : -0.5).Estimate(Plain with { Method = Method.MeanGroup, Ardl = [1, 1] });
        Assert.Equal(["2"], result.Adjustment.Where(row => row.HalfLife is null).Select(row => row.Speed.Unit));
        Assert.Equal(0.5, Math.Pow(1 + result.Adjustment[1].Speed.Estimate, result.Adjustment[1].HalfLife!.Value), 12);
        Assert.Contains(result.Warnings, warning => warning.StartsWith("The errors of 2 do not revert", StringComparison.Ordinal));
    }

    /// <summary>Without lags of x the draws must hold the slopes themselves. Draws of the errors alone would leave out a term as large as those.</summary>
    [Fact]
    [Trait("Speed", "Slow")]
    public void The_bootstrap_keeps_its_size_with_fewer_lags_of_x_than_of_y()
    {
        var options = Plain with { Method = Method.PooledMeanGroup, Ardl = [1, 0], Bootstrap = 39, Null = [5], Threads = 1 };
        var slopes = Enumerable.Range(0, 200).Select(seed => Adjusting(8, _ => 5, _ => -0.3, seed: seed).Estimate(options).Coefficients[0]).ToList();
        Assert.InRange(slopes.Count(slope => slope.BootstrapPValue <= 0.05), 3, 20);
    }

    [Fact]
    public void What_cannot_be_estimated_is_refused_with_a_remedy()
    {
        var panel = new RandomPanel(2, 14, 2, 0, 1).ToPanel();
        var options = Plain with { Method = Method.MeanGroup };
        Expect.Refusal(() => panel.Estimate(options with { Ardl = [0, 1] }), "`--ardl` is 0,1", "from 1 up");
        Expect.Refusal(() => panel.Estimate(options with { Ardl = [1, 1, 1, 1] }), "4 orders", "x0", "one for each");
        Expect.Refusal(() => panel.Estimate(options with { Ardl = [3, 3] }), "Mean group needs 12 columns", "lower orders in `--ardl`");
        Expect.Refusal(() => panel.Estimate(options with { Method = Method.DynamicFixedEffects }), "2 units", "`--method mg`");
        var flat = new RandomPanel(3, 40, 1, 0, 1).ToPanel((unit, variable, value) => (unit, variable) == (1, 1) ? 7 : value);
        Expect.Refusal(() => flat.Estimate(options), "U1", "the response is constant", "--exclude-units");
    }

    private static void Matches(double estimate, double variance, Coefficient row)
    {
        Expect.Near(estimate, row.Estimate, 1e-7, Math.Sqrt(variance));
        Expect.Near(Math.Sqrt(variance), row.StdError, 1e-6);
    }

    /// <summary>dy = speed (y(t-1) - slope x(t)) + lagged dy(t - lag) + e, with a random walk as x.</summary>
    private static Panel Adjusting(int units, Func<int, double> slope, Func<int, double> speed, double lagged = 0, int lag = 1, int seed = 1)
    {
        const int Periods = 80;
        var shocks = Matrices.Random(Periods, 2 * units, seed);
        double[][] x = [.. Enumerable.Range(0, units).Select(_ => new double[Periods])], y = [.. x.Select(_ => new double[Periods])];
        for (var i = 0; i < units; i++)
        {
            for (var t = 1; t < Periods; t++)
            {
                x[i][t] = x[i][t - 1] + shocks[t, 2 * i];
                var change = (speed(i) * (y[i][t - 1] - (slope(i) * x[i][t]))) + (lagged * (y[i][Math.Max(t - lag, 0)] - y[i][Math.Max(t - lag - 1, 0)]));
                y[i][t] = y[i][t - 1] + change + shocks[t, (2 * i) + 1];
            }
        }

        return new Panel([.. x.Select((_, i) => $"{i}")], [.. x[0].Select((_, t) => $"{t}")], new("y", y), [new("x", x)]);
    }

    private sealed record Case(RandomPanel Panel, bool Ragged, Trend Trend, int P, int Q)
    {
        public IEnumerable<(int Index, string Name)> Units => Enumerable.Range(0, Panel.Units).Select(unit => (unit, $"U{unit}"));

        public DynamicTextbook Book(int meanLags = 0) => new(Panel, Lacks, Trend, Math.Max(Math.Max(P, Q), meanLags));

        public EstimationResult Estimate(Method method, int? meanLags = null) =>
            Panel.ToUnbalanced(Lacks).Estimate(Plain with { Method = method, Trend = Trend, Ardl = [P, Q], MeanLags = meanLags });

        private bool Lacks(int unit, int t) => Ragged && (t < 3 * unit || (unit == 1 && t == 50));
    }
}
