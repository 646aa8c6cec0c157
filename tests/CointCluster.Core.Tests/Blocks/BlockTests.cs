using System.Text.Json;
using CointCluster.Core.Blocks;
using CointCluster.Core.Estimators;
using CointCluster.Core.Numerics;
using CointCluster.Core.Replication;
using CointCluster.Core.Tests.Estimators;
using CointCluster.Core.Workflows;
using CsCheck;

namespace CointCluster.Core.Tests.Blocks;

public class BlockTests
{
    private static readonly Method[] DolsFamily = [.. Enum.GetValues<Method>().Where(method => method.Estimator() is DolsFamily)];

    [Fact]
    public void Sums_over_blocks_give_the_estimate_of_the_whole_panel() =>
        Gen.Select(Expect.AnyOf(DolsFamily), Gen.Int[1, 3], Gen.Int[-1, 3], Gen.Int[0, 2], Gen.Int[0, 100_000]).ForAll(20, drawn =>
        {
            var (method, k, factors, dummies, seed) = drawn;
            var panel = new RandomPanel(90, 45, k, dummies, seed).ToPanel();
            var options = new EstimationOptions
            {
                Method = method,
                Factors = factors < 0 ? null : factors,
                Trend = seed % 2 == 0 ? Trend.Constant : Trend.Linear,
                LagRule = seed % 3 == 0 ? LagRule.Sparing : LagRule.Bic,
                Bootstrap = 0,
                Exhibits = true,
            };
            var whole = Run(options, new LocalUnitWork(panel));
            var summed = Run(options, new SummedUnitWork(panel, new LocalBlocks(panel, threads: 2)));
            AssertNear(JsonSerializer.SerializeToElement(whole), JsonSerializer.SerializeToElement(summed));
        });

    [Theory]
    [InlineData(6, MissingPattern.None)]
    [InlineData(6, MissingPattern.Holes)]
    [InlineData(60, MissingPattern.None)]
    [InlineData(60, MissingPattern.Ends)]
    public void First_steps_in_blocks_have_the_bits_of_those_in_one_piece(int units, MissingPattern missing)
    {
        var panel = SimulationDesign.FactorPanel(units).WithMissing(missing).Generate(120);
        Method[] methods =
            [Method.Dsur, Method.Dols, Method.FmOls, Method.Johansen, .. Enum.GetValues<Method>()[(int)Method.PooledMeanGroup..(int)Method.Hierarchical]];
        var plain = new EstimationOptions { Bootstrap = 0 };
        foreach (var options in methods.Select(method => plain with { Method = method }).Append(plain with { CommonTrends = true }))
        {
            var prepared = Workflows.EstimationPanel.Prepare(panel, options);
            var inBlocks = Run(options, new BlockUnitWork(prepared, new LocalBlocks(prepared, threads: 2)));
            Assert.Equal(JsonSerializer.Serialize(panel.Estimate(options)), JsonSerializer.Serialize(inBlocks));
        }
    }

    [Fact]
    public void A_large_panel_is_summed_and_its_threads_change_no_bit()
    {
        var panel = SimulationDesign.FactorPanel(1_200).Generate(30);
        var options = new EstimationOptions { Bootstrap = 2, Restrict = "7.x = 9.x" };
        Assert.IsType<SummedUnitWork>(new EstimationJob(panel.Header, options).WorkOn(panel, null));
        var one = panel.Estimate(options with { Threads = 1 });
        Assert.Equal(JsonSerializer.Serialize(one), JsonSerializer.Serialize(panel.Estimate(options with { Threads = 3 })));
        AssertNear(JsonSerializer.SerializeToElement(Run(options, new LocalUnitWork(panel))), JsonSerializer.SerializeToElement(one));
    }

    [Fact]
    public void A_summed_panel_s_copies_exact_fits_and_constant_regressors_are_found()
    {
        var panel = SimulationDesign.FactorPanel(1_200).Generate(30);
        EstimationResult With(Action<PanelSample> change)
        {
            var sample = new PanelSample(panel.Sample.Shape, panel.Sample.Values.Copy());
            change(sample);
            return new Panel(panel.Header, sample.Values).Estimate(new EstimationOptions { Leads = 0, Lags = 0, Bootstrap = 0 });
        }

        void FitExactly(PanelSample sample, int unit) => (sample.Unit(unit).Column(0) / 0.5).CopyTo(sample.Unit(unit).Column(1));
        Expect.Refusal(() => With(sample => (sample.Unit(4) / 3).CopyTo(sample.Unit(900))), "Units 5 and 901 have the same errors");
        Expect.Refusal(() => With(sample => FitExactly(sample, 16)), "exact fit in 1 unit (17)");
        Expect.Refusal(() => With(sample => sample.Unit(70).Span(0).Fill(1)), "no variation of its own in unit 71");
        var exact = With(sample => Enumerable.Range(0, 1_200).ToList().ForEach(unit => FitExactly(sample, unit)));
        Assert.All(exact.Coefficients, slope => Expect.Near(2, slope.Estimate, 1e-9));
    }

    [Theory]
    [InlineData(Method.Dsur, 1, 1)]
    [InlineData(Method.Dsur, 0, 80)]
    [InlineData(Method.Dols, 0, 1)]
    [InlineData(Method.FmOls, 0, 1)]
    public void A_block_repeats_only_the_first_steps_whose_inputs_changed(Method method, int column, int repeated)
    {
        var before = SimulationDesign.FactorPanel(80).Generate(40);
        var after = new Panel(before.Header, before.Sample.Values.Copy());
        after.Sample.Unit(33)[20, column] += 0.01;
        var options = new EstimationOptions { Method = method, Bootstrap = 0 };
        var kept = new UnitBlock?[Partition.Blocks];

        Run(options, new BlockUnitWork(before, new KeptBlocks(before, kept)));
        var again = Run(options, new BlockUnitWork(after, new KeptBlocks(after, kept)));
        Assert.Equal(80 + repeated, kept.Sum(block => block?.FirstStepsRun));
        Assert.Equal(JsonSerializer.Serialize(after.Estimate(options)), JsonSerializer.Serialize(again));
    }

    [Fact]
    public void A_block_keeps_nothing_of_an_earlier_definition()
    {
        var panel = SimulationDesign.FactorPanel(4).Generate(80);
        var methods = Array.FindAll(Enum.GetValues<Method>(), method => method.Estimator() is not (TwoStage or HierarchicalEstimator));
        var definitions = Gen.Select(Expect.AnyOf(methods), Expect.AnyOf([Trend.Constant, Trend.Linear]), (method, trend) =>
            new EstimationOptions { Method = method, Trend = trend, Bootstrap = 0 });
        definitions.Array[8].ForAll(8, sequence =>
        {
            var kept = new UnitBlock?[Partition.Blocks];
            foreach (var options in sequence)
            {
                var again = Run(options, new BlockUnitWork(panel, new KeptBlocks(panel, kept)));
                Assert.Equal(JsonSerializer.Serialize(panel.Estimate(options)), JsonSerializer.Serialize(again));
            }
        });
    }

    [Fact]
    public void A_summed_bootstrap_does_not_depend_on_blocks_elsewhere()
    {
        var panel = SimulationDesign.FactorPanel(1_200).Generate(30);
        var options = new EstimationOptions { Bootstrap = 2 };
        var kept = new UnitBlock?[Partition.Blocks];
        var result = Run(options, new EstimationJob(panel.Header, options).WorkOn(panel, new KeptBlocks(panel, kept)));
        Assert.All(kept, Assert.Null);
        Assert.Equal(JsonSerializer.Serialize(panel.Estimate(options)), JsonSerializer.Serialize(result));
    }

    [Theory]
    [InlineData("{0}")]
    [InlineData("{0}000")]
    [InlineData("US-{0:D6}")]
    public void Usual_names_fill_the_blocks_evenly(string form)
    {
        var blocks = Partition.Of([.. Enumerable.Range(1, 12_000).Select(unit => string.Format(null, form, unit))]);
        Assert.All(blocks, block => Assert.InRange(block.Length, 400, 600));
    }

    private static EstimationResult Run(EstimationOptions options, UnitWork units) =>
        new Estimation(new EstimationRequest(units.Panel, options), units, new RunContext(new LocalWorkforce(), null, CancellationToken.None)).Run();

    private static void AssertNear(JsonElement expected, JsonElement actual)
    {
        static List<JsonElement> Parts(JsonElement whole) =>
            whole.ValueKind == JsonValueKind.Array ? [.. whole.EnumerateArray()] : [.. whole.EnumerateObject().Select(field => field.Value)];
        if (expected.ValueKind is JsonValueKind.Array or JsonValueKind.Object)
        {
            Assert.Equal(Parts(expected).Count, Parts(actual).Count);
            Parts(expected).Zip(Parts(actual)).ToList().ForEach(pair => AssertNear(pair.First, pair.Second));
        }
        else if (expected.ValueKind == JsonValueKind.Number)
        {
            Expect.Near(expected.GetDouble(), actual.GetDouble(), 1e-8, scale: 1e-2);
        }
        else
        {
            Assert.Equal(expected.ToString(), actual.ToString());
        }
    }

    /// <summary>Blocks that outlive one sample, as a tracked model's do.</summary>
    private sealed class KeptBlocks(Panel panel, UnitBlock?[] kept) : UnitBlocks(Partition.Of(panel.Units))
    {
        protected override BlockReply[] Run((int Block, BlockCall Call)[] calls) => Array.ConvertAll(calls, asked =>
        {
            var sample = Cut(panel.Sample, Members[asked.Block]);
            var block = kept[asked.Block] ??= new UnitBlock(sample);
            block.Load(sample);
            return asked.Call.Task.Run(block, asked.Call.Shared, asked.Call.ByUnit);
        });
    }
}
