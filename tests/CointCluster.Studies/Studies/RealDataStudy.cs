using CointCluster.Core.Hierarchy;
using CointCluster.Core.Replication;
using CointCluster.Core.Workflows;

namespace CointCluster.Studies;

/// <summary>The hierarchical model on real relations: its answers, and how far other seeds and other priors move them.</summary>
internal static class RealDataStudy
{
    /// <summary>Relations with slow and quick gaps, short and long samples, and one or two regressors.</summary>
    private static readonly Relation[] Varied = [.. "parity term houses consumption-inflation capital".Split(' ').Select(Relation.Named)];

    private static readonly (string Label, Func<Priors, double, Priors> Scale)[] Changes =
    [
        ("The slopes' spread", (priors, times) => priors with { SlopeSpread = times * priors.SlopeSpread }),
        ("The pulls' spread", (priors, times) => priors with { PullSpread = times * priors.PullSpread }),
        ("The short run's spread", (priors, times) => priors with { ShortRunSpread = times * priors.ShortRunSpread }),
        ("The short run's means", (priors, times) => priors with { ShortRunMean = times * priors.ShortRunMean }),
        ("The opening gap", (priors, times) => priors with { Opening = times * priors.Opening }),
        ("The dates' volatility", (priors, times) => priors with { Calm = times * priors.Calm }),
        ("The shocks' variances", (priors, times) => priors with { VarianceFloor = times * priors.VarianceFloor }),
        ("The vague priors", (priors, times) => priors with { Vague = times * priors.Vague }),
    ];

    private static readonly Dictionary<(Relation, int), (double Estimate, double Low, double High)[]> AtUsualPriors = [];

    public static Study Study => new(
        "real-relations",
        new Table(
            "Real relations, over ten seeds (docs/hierarchical-studies.md)",
            "Relation | Mean slope | Spread | Half-life | Sweeps | The mean's ends move | The spread's and the speed's",
            10,
            [.. Relation.All.Select(SeedRow)])
        { IsLong = true },
        new Table(
            "Halving and doubling the priors (docs/hierarchical.md); samples are thousands of sweeps",
            "Prior | Halved: estimate | Halved: ends | Doubled: estimate | Doubled: ends",
            12,
            [.. Changes.Select(change => PriorRow(change.Label, change.Scale))])
        { IsLong = true });

    /// <summary>The widest range of an interval's end over several runs, as a share of its mean width.</summary>
    public static double Movement(IEnumerable<(double Low, double High)> runs)
    {
        var all = runs.ToList();
        var widest = Math.Max(all.Max(run => run.Low) - all.Min(run => run.Low), all.Max(run => run.High) - all.Min(run => run.High));
        return widest / all.Average(run => run.High - run.Low);
    }

    private static (double Low, double High) Ends(Coefficient row) => (row.CiLow ?? double.NaN, row.CiHigh ?? double.NaN);

    private static Row SeedRow(Relation relation) => new(relation.Label, seeds =>
    {
        var panel = relation.Read();
        var runs = Enumerable.Range(1, seeds).Select(seed => panel.Estimate(new() { Method = Method.Hierarchical, Seed = seed, Checks = false })).ToList();
        var (first, regressors) = (runs[0], Enumerable.Range(0, runs[0].Mean.Count).ToList());
        var ofMeans = regressors.Max(j => Movement(runs.Select(run => Ends(run.Mean[j]))));
        var ofSpreads = regressors.Max(j => Movement(runs.Select(run => (run.Spread[j].Low, run.Spread[j].High))));
        var speed = first.Adjustment[0];
        return
        [
            Cell.Of(string.Join("; ", first.Mean.Select(mean => $"{mean.Estimate:F3} [{mean.CiLow:F3}, {mean.CiHigh:F3}]"))),
            Cell.Of(string.Join("; ", first.Spread.Select(spread => $"{spread.Estimate:F3}"))),
            Cell.Of($"{speed.HalfLife:F1} [{speed.HalfLifeLow:F1}, {(speed.HalfLifeHigh is { } high ? $"{high:F1}" : "open")}]"),
            Cell.Of($"{runs.Average(run => run.Settings.Used.Sweeps):N0}{(runs.TrueForAll(run => run.Sampler?.Settled == true) ? "" : ", not all settled")}"),
            Cell.Percent(ofMeans, Bounds.AtMost(5)),
            Cell.Percent(Math.Max(ofSpreads, Movement(runs.Select(run => Ends(run.Adjustment[0].Speed))))),
        ];
    });

    private static Row PriorRow(string label, Func<Priors, double, Priors> scale) => new(label, thousands =>
    {
        IEnumerable<Cell> Moves(double times)
        {
            var moves = (from relation in Varied
                         let usual = AtUsualPriors.TryGetValue((relation, thousands), out var known) ? known
                             : AtUsualPriors[(relation, thousands)] = MeanSlopes(relation, new Priors(), thousands)
                         from pair in usual.Zip(MeanSlopes(relation, scale(new Priors(), times), thousands))
                         let width = pair.First.High - pair.First.Low
                         select (Estimate: Math.Abs(pair.Second.Estimate - pair.First.Estimate) / width,
                             Ends: Math.Max(Math.Abs(pair.Second.Low - pair.First.Low), Math.Abs(pair.Second.High - pair.First.High)) / width)).ToList();
            return [Cell.Percent(moves.Max(move => move.Estimate), format: "F0"), Cell.Percent(moves.Max(move => move.Ends), format: "F0")];
        }

        return [.. Moves(0.5), .. Moves(2)];
    });

    private static (double Estimate, double Low, double High)[] MeanSlopes(Relation relation, Priors priors, int thousands)
    {
        var options = new EstimationOptions { Method = Method.Hierarchical, Sweeps = 1_000 * thousands, Chains = 1, Lags = 1 };
        var request = new EstimationRequest(EstimationPanel.Prepare(relation.Read(), options), options);
        var spec = HierarchicalSpec.Of(request.Planner.Shortest.Spec) with { Priors = priors };
        var context = new RunContext(new LocalWorkforce(), null, CancellationToken.None);
        var posterior = new Posterior(request.Panel.Sample, spec, SamplerSettings.Of(options), context.On(threads: null));
        var means = Enumerable.Range(0, posterior.Layout.Regressors).Select(j => posterior.OfPopulation(DrawLayout.MeanSlope(j)));
        return [.. means.Select(draws => (draws.Median, draws.Interval(0.95).Low, draws.Interval(0.95).High))];
    }
}
