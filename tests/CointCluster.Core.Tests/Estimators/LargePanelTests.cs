using CointCluster.Core.Estimators;
using CointCluster.Core.Inference;
using CointCluster.Core.LongRun;
using CointCluster.Core.Numerics;
using CsCheck;

namespace CointCluster.Core.Tests.Estimators;

public class LargePanelTests
{
    private static readonly EstimationOptions Plain = new() { Leads = 0, Lags = 0, Bootstrap = 0, LongRun = LongRunMethod.Factor, Controls = ControlSet.Own };

    public static TheoryData<int, int> RegressorsAndFactors
    {
        get
        {
            TheoryData<int, int> cases = [];
            foreach (var (k, factors) in from k in Enumerable.Range(1, 3) from factors in Enumerable.Range(0, 9) select (k, factors))
                cases.Add(k, factors);
            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(RegressorsAndFactors))]
    public void The_Woodbury_path_equals_the_dense_one(int k, int factors) =>
        Gen.Select(Gen.Int[0, 30], Gen.Int[16, 24], Gen.Int[0, 100_000]).ForAll(3, shape =>
            CompareForms(new RandomPanel((factors * shape.Item2 / k) + 2 + shape.Item1, shape.Item2, k, 0, shape.Item3), factors));

    [Fact]
    public void The_Woodbury_path_holds_over_several_slabs() => CompareForms(new RandomPanel(350, 20, 3, 0, 1), factors: 2);

    [Fact]
    public void Memory_stays_linear_in_the_units()
    {
        // One N x N matrix at this size would take 288 MB.
        var panel = SimulationDesign.FactorPanel(6_000).Generate(30);
        foreach (var method in Enum.GetValues<Method>().Where(method => method.Estimator() is DolsFamily))
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            panel.Estimate(new EstimationOptions { Method = method, Leads = 1, Lags = 1, Bootstrap = 0, Threads = 1 });
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 30_000_000);
        }
    }

    [Fact]
    public void The_thread_count_changes_no_bit()
    {
        var panel = SimulationDesign.FactorPanel(1_500).Generate(200);
        var options = new EstimationOptions { Leads = 1, Lags = 1, Bootstrap = 0, Factors = 3 };
        Assert.Equal(panel.Estimate(options with { Threads = 1 }).Coefficients, panel.Estimate(options with { Threads = 3 }).Coefficients);
    }

    [Fact]
    public void The_bootstrap_is_automatic_up_to_a_million_observations()
    {
        var options = new EstimationOptions { Method = Method.PanelDols, Leads = 0, Lags = 0, Inference = InferenceMethod.Wald, Checks = false };
        Assert.Equal(199, SimulationDesign.FactorPanel(1_001).Generate(50).Estimate(options).Settings.Used.Bootstrap);
        var large = SimulationDesign.FactorPanel(1_001).Generate(1_000).Estimate(options);
        Assert.Null(large.Coefficients[0].BootstrapPValue);
        Expect.Parts(string.Join('\n', large.Warnings), "Turn it on with `--bootstrap 199`", "should not be trusted");
    }

    [Fact]
    public void Limits_are_named_before_the_work()
    {
        var wide = SimulationDesign.FactorPanel(2_001).Generate(20);
        Expect.Refusal(() => wide.Estimate(Plain with { LongRun = LongRunMethod.ArSur }), "2,000", "`--lrv factor`");
        Expect.Refusal(() => wide.Estimate(Plain with { LongRun = LongRunMethod.Kernel }), "2,000");
        Expect.Refusal(() => wide.Estimate(Plain with { OneStep = true, Leads = 1, Lags = 1 }), "8,000", "`--one-step`");
        Expect.Refusal(() => wide.Estimate(Plain with { Bootstrap = 100_000_001 }), "100,000,000");
        Expect.Refusal(() => wide.Estimate(Plain with { Factors = 18 }), "`--factors 18`", "at most 17");

        var huge = new SimulationOptions { Periods = 1_100, Replications = 1, Factors = 8 };
        Expect.Refusal(() => SimulationDesign.FactorPanel(9_000).Simulate(huge), "8,000", "`--factors 7`");
        Expect.Refusal(() => SimulationDesign.FactorPanel(100_001), "100,000");
        Expect.Refusal(() => SimulationDesign.FactorPanel(1).Generate(1_000_001), "1,000,000");
        Expect.Refusal(() => SimulationDesign.FactorPanel(100_000).Generate(1_001), "200,000,000");
    }

    private static void CompareForms(RandomPanel random, int factors)
    {
        var (panel, dense) = (random.ToPanel(), Dense.Serial);
        var plan = new Planner(panel.Sample.Shape, panel.Labels, Plain with { Factors = factors }, Method.Dsur, () => []).Shortest;
        var lowRank = new EstimatorStages(new Dsur(), dense, panel.Labels).Prepare(panel.Sample, plan, plan.LongRun);
        Assert.IsType<WoodburyEquations>(new NormalEquationsFactory(dense).Weighted(lowRank, lowRank.Omega, toSolve: true));
        var full = new FullUnitMatrix(dense);
        lowRank.Omega.ToPeer(random.Units).Ours().CopyTo(full.Reset(random.Units));

        foreach (var method in Enum.GetValues<Method>().Where(method => method.Estimator() is DolsFamily))
        {
            var restrictions = RestrictionParser.Parse(
                method.IsPooled() ? "x0 = 1" : "U0.x0 = U1.x0, U1.x0 = 1", panel.Labels.Units, panel.Labels.Regressors, method.IsPooled());
            var figures = new[] { lowRank with { Omega = full }, lowRank }.Select(input =>
            {
                var fit = method.Estimator().CreateFit(dense, panel.Labels);
                var collected = new FitStatistics(dense, plan with { Method = method }, restrictions);
                fit.Estimate(input);
                collected.Collect(input, fit, new double[random.K]);
                return collected.Estimates.Concat(collected.StdErrors).Concat(collected.Statistics).ToList();
            }).ToList();
            Assert.All(figures[0].Zip(figures[1]), pair => Expect.Near(pair.First, pair.Second, 1e-8, 0.01));
        }
    }
}
