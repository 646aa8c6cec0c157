using System.Text.Json;
using CointCluster.Core.Hierarchy;
using CointCluster.Core.Replication;
using CsCheck;
using MathNet.Numerics.Distributions;

namespace CointCluster.Core.Tests.Hierarchy;

public class HierarchicalTests
{
    private static readonly EstimationOptions Short = new() { Method = Method.Hierarchical, Chains = 1, Sweeps = 400, Checks = false };
    private static readonly Panel Plain = SimulationDesign.FactorPanel(9, "different-slopes", 1).Generate(40);

    [Fact]
    public void Other_units_of_measurement_and_another_centre_or_place_of_a_square_give_the_same_posterior() =>
        Gen.Select(Gen.Double[-3, 3], Gen.Double[-3, 3], Gen.Double[-20, 20]).ForAll(4, drawn =>
        {
            var (ofY, ofX, centre) = (Math.Pow(10, drawn.Item1), -Math.Pow(10, drawn.Item2), drawn.Item3);
            Variable Of(string name, string from, Func<double, double> change) =>
                new(name, [.. Plain.Units.Select(unit => Plain.Series(unit, from).Select(change).ToArray())]);
            var options = Short with { Sweeps = 100 };
            var given = new Panel(Plain.Units, Plain.Periods, Of("y", "y", y => y), [Of("x", "x", x => x), Of("square", "x", x => x * x)]).Estimate(options);
            Variable[] others = [Of("square", "x", x => Math.Pow(x - centre, 2)), Of("x", "x", x => (ofX * x) + 5)];
            var other = new Panel(Plain.Units, Plain.Periods, Of("y", "y", y => (ofY * y) - 1), others).Estimate(options);

            var deviation = given.Mean[1].StdError ?? 0;
            Assert.Equal(given.Mean[1].Estimate, other.Mean[0].Estimate / ofY, 1e-4 * deviation);
            Assert.Equal(given.Mean[1].CiHigh ?? 0, other.Mean[0].CiHigh / ofY ?? 1, 1e-4 * deviation);
            Assert.Equal(given.Spread[1].Estimate, other.Spread[0].Estimate / ofY, 1e-4 * deviation);
            Assert.Equal(given.Adjustment[0].Speed.Estimate, other.Adjustment[0].Speed.Estimate, 1e-6);
        });

    [Fact]
    public void It_finds_the_trend_a_step_the_seasons_and_a_stationary_regressor_in_a_panel_with_gaps()
    {
        var results = Enumerable.Range(1, 12)
            .Select(seed => WithTerms(seed).Estimate(Short with { Trend = Trend.Linear, Seasonal = true, Residuals = true, Sweeps = 200 }))
            .ToList();
        (string Term, double Truth, double Within)[] terms =
            [("constant", 51.5, 0.7), ("trend", 0.5, 0.02), ("step", 20, 1), ("noise", -3, 0.03), ("season(1)", 6, 0.25), ("season(2)", 0, 0.25)];
        double Mean(string term) => results.SelectMany(result => result.Deterministic).Where(row => row.Term == term).Average(row => row.Estimate);

        Assert.Equal(1, results.Average(result => result.Mean[0].Estimate), 0.03);
        Assert.All(terms, term => Assert.Equal(term.Truth, Mean(term.Term), term.Within));
        Assert.All(results[0].Residuals!.Series, unit => Assert.InRange(unit.Errors.Where(double.IsFinite).Average(error => error * error), 0.3, 15));
    }

    [Fact]
    public void A_run_goes_on_until_it_has_settled_and_one_that_is_cut_short_says_so()
    {
        var settled = Plain.Estimate(Short with { Sweeps = null, Chains = null });
        var cut = Plain.Estimate(Short);

        Assert.Equal((true, false), (settled.Sampler!.Settled, cut.Sampler!.Settled));
        Assert.InRange(settled.Sampler.RHat, 0.999, 1.01);
        Assert.InRange(settled.Settings.Used.Sweeps ?? 0, 2_501, 200_000);
        Assert.Equal([Adjusts.Both, Adjusts.Y], settled.Sampler.Readings);
        Assert.Empty(settled.Warnings);
        Expect.Parts(Assert.Single(cut.Warnings), "has not settled after 400 sweeps", "`--sweeps`");
    }

    [Fact]
    public void Threads_and_a_start_from_a_checkpoint_change_no_byte()
    {
        var checkpoint = new Kept();
        string Run(int threads, IWorkforce workforce)
        {
            var job = new EstimationJob(Plain.Header, Short with { Sweeps = null, Chains = 2, Adjusts = Adjusts.Y, Threads = threads });
            checkpoint.Rewind();
            var context = new RunContext(workforce, null, CancellationToken.None) { Checkpoint = checkpoint };
            return JsonSerializer.Serialize((EstimationResult)job.Run(Plain, context));
        }

        var first = Run(threads: 1, new LocalWorkforce());
        Assert.True(checkpoint.Rounds.Count > 1);
        Assert.Equal(first, Run(threads: 1, new Nobody()));
        checkpoint.Rounds.RemoveRange(1, checkpoint.Rounds.Count - 1);
        Assert.Equal(first, Run(threads: 3, new LocalWorkforce()));
    }

    [Fact]
    public void Where_the_regressor_does_all_the_adjusting_the_other_reading_is_dropped()
    {
        var random = new Random(1);
        double[][] y = [.. Enumerable.Range(0, 6).Select(_ => Walk(random, 81))];
        double[][] x = [.. y.Select(unit => unit[..^1].Select(last => (last / 2) + Normal.Sample(random, 0, 0.05)).ToArray())];
        var panel = new Panel(
            [.. "ABCDEF".Select(unit => $"{unit}")],
            [.. Enumerable.Range(1, 80).Select(t => $"{t}")],
            new("y", [.. y.Select(unit => unit[1..])]),
            [new("x", x)]);
        var result = panel.Estimate(Short with { Sweeps = 1_000 });

        Assert.Equal([Adjusts.Both], result.Sampler!.Readings);
        Assert.InRange(2, result.Mean[0].CiLow ?? 3, result.Mean[0].CiHigh ?? 0);
        Assert.InRange(result.Mean[0].CiHigh - result.Mean[0].CiLow ?? 1, 0, 0.05);
    }

    [Fact]
    public void Restrictions_and_nulls_get_tail_probabilities_and_no_p_values()
    {
        var plain = Plain.Estimate(Short);
        var (unit, mean) = (plain.Coefficients[0], plain.Mean[0]);
        double Tail(FormattableString text) => Assert.Single(Plain.Estimate(Short with { Restrict = FormattableString.Invariant(text) }).Tails).TailProbability;

        Assert.Equal(0.05, Plain.Estimate(Short with { Null = [mean.CiHigh ?? 0] }).Mean[0].TailProbability ?? 1, 0.005);
        Assert.Equal(0.05, Tail($"2*x = {2 * mean.CiLow}"), 0.005);
        Assert.Equal(0.05, Tail($"1.x = {unit.CiLow}"), 0.005);
        Assert.InRange(Tail($"1.x = {unit.Estimate}, x = {mean.Estimate}"), 0.95, 1);
        Assert.InRange(Tail($"1.x = {unit.Estimate}, x = {mean.Estimate + (6 * mean.StdError)}"), 0, 0.01);
        Assert.Equal((null, 0), (mean.PValue, plain.Tests.Count));
    }

    [Fact]
    public void A_unit_whose_regressor_is_a_plain_trend_leaves_the_others_their_answer()
    {
        double[] X(string unit) => unit == "1" ? [.. Enumerable.Range(0, 40).Select(t => 0.3 * t)] : Plain.Series(unit, "x");
        var y = new Variable("y", [.. Plain.Units.Select(unit => Plain.Series(unit, "y"))]);
        var panel = new Panel(Plain.Units, Plain.Periods, y, [new("x", [.. Plain.Units.Select(X)])]);
        var (before, after) = (Plain.Estimate(Short).Coefficients[^1], panel.Estimate(Short).Coefficients[^1]);
        Assert.InRange(after.Estimate, before.CiLow ?? 2, before.CiHigh ?? 0);
    }

    [Fact]
    public void Bad_requests_are_refused_with_a_remedy()
    {
        Expect.Refusal(() => SimulationDesign.FactorPanel(2).Generate(40).Estimate(Short), "at least 3 units", "`--method mg`");
        Expect.Refusal(() => Plain.Estimate(Short with { Sweeps = 10 }), "`--sweeps` is 10");
        Expect.Refusal(() => Plain.Estimate(Short with { Chains = 0 }), "`--chains` is 0");
        Expect.Refusal(() => Plain.Estimate(Short with { Lags = 30 }), "periods remain");
        Expect.Refusal(() => Plain.Estimate(Short with { Restrict = "1.x = 1, 1.x = 2" }), "Restriction 2", "contradicts");
    }

    [Fact]
    public void The_diagnostics_know_an_autoregression_and_chains_that_disagree()
    {
        const int Draws = 20_000;
        const double Root = 0.8;
        var random = new Random(5);
        double[] Chain(double mean)
        {
            var last = 0.0;
            return [.. Enumerable.Range(0, Draws).Select(_ => mean + (last = (Root * last) + Normal.Sample(random, 0, Math.Sqrt(1 - (Root * Root)))))];
        }

        var alike = Convergence.Of([[.. Enumerable.Range(0, 8).Select(_ => Chain(0))], [.. Enumerable.Range(0, 8).Select(_ => Chain(1))]], 0.95);
        Assert.Equal(1, alike.EffectiveDraws / (16 * Draws * (1 - Root) / (1 + Root)), 0.2);
        Assert.Equal(1, alike.RHat, 0.002);

        // The four halves' means are 0, 0, 1 and 1, whose variance is a third.
        Assert.Equal(Math.Sqrt(4.0 / 3), Convergence.Of([[Chain(0), Chain(1)]], 0.95).RHat, 0.02);
    }

    [Theory]
    [InlineData(-0.75, -0.5, 0.5, 1.0)]
    [InlineData(-1.5, -0.75, 0.0, 1.0)]
    [InlineData(-0.5, 0.1, 1.0, null)]
    [InlineData(0.1, 0.2, null, null)]
    public void A_half_life_has_the_interval_of_its_speed(double low, double high, double? shortest, double? longest)
    {
        var row = Adjustment.Of(new Coefficient { Term = "adjustment", Estimate = (low + high) / 2, CiLow = low, CiHigh = high });
        Assert.Equal((shortest, longest), (row.HalfLifeLow, row.HalfLifeHigh));
    }

    private static Panel WithTerms(int seed)
    {
        const int Periods = 80;
        var plain = SimulationDesign.FactorPanel(10, "plain", 1).Generate(Periods, seed);
        var random = new Random(seed);
        double[][] Each(Func<string, int, double> value) => [.. plain.Units.Select(unit => Enumerable.Range(0, Periods).Select(t => value(unit, t)).ToArray())];
        var noise = plain.Units.ToDictionary(unit => unit, _ => Normal.Samples(random, 0, 1).Take(Periods).ToArray());
        double Added(string unit, int t) => 50 + (0.5 * (t + 1)) + (t >= 40 ? 20 : 0) + (t % 4 == 0 ? 6 : 0) - (3 * noise[unit][t]);
        return Panel.Unbalanced(
            plain.Units,
            [.. Enumerable.Range(0, Periods).Select(t => $"{1990 + (t / 4)}Q{1 + (t % 4)}")],
            [new("y", Each((unit, t) => t == 30 ? double.NaN : plain.Series(unit, "y")[t] + Added(unit, t)))],
            [new("x", Each((unit, t) => plain.Series(unit, "x")[t]))],
            [new("step", Each((_, t) => t >= 40 ? 1 : 0)), new("noise", Each((unit, t) => noise[unit][t]))]);
    }

    private static double[] Walk(Random random, int periods)
    {
        var level = 0.0;
        return [.. Enumerable.Range(0, periods).Select(_ => level += Normal.Sample(random, 0, 1))];
    }

    private sealed class Nobody : IWorkforce
    {
        public IReadOnlyList<IChunkWorker> Hire(ReplicationJob job, Core.Numerics.Matrix panel, int? threads) => [];
    }

    private sealed class Kept : ICheckpoint
    {
        private int _round;

        public List<List<(int First, Chunk Chunk)>> Rounds { get; } = [];

        public void Rewind() => _round = -1;

        public IEnumerable<(int First, Chunk Chunk)> Resume()
        {
            if (++_round == Rounds.Count)
                Rounds.Add([]);
            return [.. Rounds[_round]];
        }

        public void Save(int first, Chunk chunk) => Rounds[_round].Add((first, chunk));
    }
}
