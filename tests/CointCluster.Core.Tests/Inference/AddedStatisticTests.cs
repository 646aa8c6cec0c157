using CointCluster.Core.Inference;
using CointCluster.Core.Numerics;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Tests.Inference;

/// <summary>The example in docs/architecture.md, and what the one bootstrap job promises any statistic.</summary>
public class AddedStatisticTests
{
    [Fact]
    public void The_example_finds_a_relation_and_keeps_its_size_without_one()
    {
        double PValueIn(string world, int seed) => PValue(SimulationDesign.FactorPanel(6, world, 1).Generate(60, seed).Sample, ChunkWorker.RunHere);

        Assert.All(Enumerable.Range(1, 5), seed => Assert.Equal(0.01, PValueIn("plain", seed), 1e-12));
        Assert.InRange(Enumerable.Range(1, 200).Count(seed => PValueIn("spurious", seed) <= 0.05), 3, 20);
    }

    [Fact]
    public void The_engine_gives_the_draws_of_one_thread()
    {
        var sample = SimulationDesign.FactorPanel(6, "spurious", 1).Generate(60).Sample;
        var engine = new RunContext(new LocalWorkforce(), null, CancellationToken.None).On(threads: 3);

        Assert.Equal(PValue(sample, ChunkWorker.RunHere), PValue(sample, engine));
    }

    [Fact]
    public void The_tails_count_ties_and_the_sample_itself()
    {
        var tally = new BootstrapTally([2], capacity: 9);
        Assert.Null(tally.PValue(0));

        foreach (var draw in new double[] { 1, 2, 3, 4, 5, 6, 7, 8, 9 })
            tally.Add([draw]);

        Assert.Equal((0.9, 0.3, 0.6), (tally.PValue(0, Tail.Right), tally.PValue(0, Tail.Left), tally.PValue(0, Tail.Both)));
    }

    private static double PValue(PanelSample sample, Replicate replicate)
    {
        var spec = new Specification(sample.Shape, Trend.Constant, ControlSet.Own, false, default);
        var bootstrap = new Bootstrap(sample, new DrawSettings(Seed: 1), draws: 99, replicate);
        var statistic = new MeanDurbinWatson();
        var draws = bootstrap.Run(new NoCointegration(spec, SieveRules.Fitted), statistic, observed: statistic.Of(sample));
        var p = draws.PValue(0, Tail.Right);
        return Assert.NotNull(p);
    }

    internal sealed record MeanDurbinWatson : Statistic
    {
        public override int Width => 1;

        public override MeasureSample Create() => (sample, values) =>
            values[0] = Enumerable.Range(0, sample.Shape.Units).Average(unit => OfUnit(sample.Unit(unit).Centred()));

        private static double OfUnit(Matrix xy)
        {
            var errors = new LeastSquares(xy.Column(0)).Residuals(xy.Column(1));
            return (errors.RowRange(1, errors.Rows - 1) - errors.RowRange(0, errors.Rows - 1)).Squares / errors.Squares;
        }
    }
}
