using CointCluster.Core.Estimators;
using CointCluster.Core.Inference;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Simulation;

/// <summary>One test of one sample: its statistic, and its verdicts at 5% without draws and with them.</summary>
internal readonly record struct Verdict(double Statistic, bool Asymptotic, bool Bootstrap)
{
    public const int Cells = 3;
}

/// <summary>A test that full draws measure, once or for each of several slopes.</summary>
internal sealed record FullDrawTest(EstimateTest Kind, int Count, Func<FullDrawSample, int, Verdict> Judge);

/// <summary>One sample's inference, with the slopes under test.</summary>
/// <param name="WithoutDraws">The checks that an estimate with no draws would have.</param>
/// <param name="Tested">One for each of the estimator's slopes, or a shorter list that repeats.</param>
/// <param name="Common">One for each regressor, for the slopes over all units.</param>
internal sealed record FullDrawSample(SlopeInference Inference, AssumptionChecks WithoutDraws, double[] Tested, double[] Common)
{
    /// <summary>Runs an estimate's whole inference on a simulated sample, with all of its draws on the calling thread.</summary>
    public static FullDrawSample Of(Experiment experiment, FittedSample sample, int draws, double[] tested, int replication)
    {
        var options = experiment.Options;
        var common = options.Null?.ToArray() ?? experiment.Design.MeanSlopes();
        var seed = (long)RandomStream.Philox((ulong)options.Seed, 0, (uint)replication, (uint)StreamPurpose.Bootstrap, 3).First;
        var bootstrap = new Bootstrap(sample.Data, new DrawSettings(seed, options.Resample), draws, ChunkWorker.RunHere);
        var request = new InferenceRequest(common, [], options.Inference == InferenceMethod.Robust, Level: null, Checks: true, options.Drift);
        return new(new SlopeInference(sample, request, bootstrap), new AssumptionChecks(sample, null, options.Drift, null), tested, common);
    }

    public double[] Verdicts(FullDrawTest[] tests) =>
    [
        .. from test in tests
           from verdict in Enumerable.Range(0, test.Count).Select(i => test.Judge(this, i))
           from cell in (double[])[verdict.Statistic, verdict.Asymptotic ? 1 : 0, verdict.Bootstrap ? 1 : 0]
           select cell,
    ];
}

/// <summary>The tests that an estimate reports, as a simulation measures them.</summary>
internal sealed class FullDrawTests : ISlopeTests, IAssumptions
{
    private const double Size = 0.05 + 1e-12;

    private readonly List<FullDrawTest> _tests;
    private readonly FullDrawTest[] _robust;

    public FullDrawTests(Estimator estimator, PanelShape shape, InferenceMethod inference)
    {
        var k = shape.Regressors;
        var slopes = estimator.IsPooled ? k : shape.Slopes;
        var summaries = slopes > k ? k : 0;
        var shortThird = shape.Coverage is null || estimator.IsPooled ? [] : Enumerable.Range(0, shape.Units).OrderBy(shape.PeriodsOf).Take(shape.Units / 3);
        int[] ofShortUnits = [.. shortThird.SelectMany(unit => Enumerable.Range(unit * k, k))];
        _tests =
        [
            new(EstimateTest.Homogeneity, shape.Units > 1 ? 1 : 0, (sample, _) => Homogeneity(sample)),
            .. estimator.OwnTests(shape).Select(test => new FullDrawTest(test.Kind, 1, (sample, _) => ChiSquare(sample, test.Kind))),
            new(EstimateTest.Joint, 1, (sample, _) => ChiSquare(sample, EstimateTest.Joint)),
            new(EstimateTest.T, slopes, (sample, slope) => Wald(sample, slope, sample.Tested[slope % sample.Tested.Length])),
            new(EstimateTest.PooledT, summaries, (sample, j) => Wald(sample, slopes + j, sample.Common[j])),
            new(EstimateTest.MeanT, summaries, Mean),
        ];
        _robust = inference != InferenceMethod.Robust ? [] :
        [
            new(EstimateTest.RobustT, slopes, estimator.IsPooled ? RobustPooled : RobustUnit),
            new(EstimateTest.RobustTShortest, ofShortUnits.Length, (sample, i) => RobustUnit(sample, ofShortUnits[i])),
            new(EstimateTest.RobustPooledT, summaries, RobustPooled),
        ];
        estimator.Test(this);
        _tests.Add(new(EstimateTest.CointegrationCheck, 1, (sample, _) => Check(sample, checks => checks?.Cointegration, failsIfRejected: false)));
        estimator.Check(this);
    }

    public FullDrawTest[] All => [.. _tests.Where(test => test.Count > 0)];

    void ISlopeTests.Robust() => _tests.AddRange(_robust);

    /// <summary>The group t has no bootstrap to measure.</summary>
    void ISlopeTests.GroupT()
    {
    }

    void IAssumptions.IntegratedRegressors() =>
        _tests.Add(new(EstimateTest.IntegrationCheck, 1, (sample, _) => Check(sample, checks => checks?.Integration, failsIfRejected: true)));

    void IAssumptions.IndependentErrors() => _tests.Add(new(EstimateTest.DependenceCheck, 1, (sample, _) => Dependence(sample)));

    private static Verdict Normal(double statistic, double? bootstrap) => new(statistic, Tails.NormalTwoSided(statistic) <= Size, bootstrap <= Size);

    private static Verdict Wald(FullDrawSample sample, int index, double tested)
    {
        var statistics = sample.Inference.Statistics;
        var t = Math.Abs(statistics.Estimates[index] - tested) / statistics.StdErrors[index];
        return Normal(t, sample.Inference.Draws?.PValueAt(index, t));
    }

    private static Verdict Homogeneity(FullDrawSample sample)
    {
        var test = sample.Inference.Homogeneity ?? throw new InvalidInputException("The units' slopes could not be estimated, to test that they are equal.");
        return new Verdict(test.Statistic, test.PValue <= Size, test.BootstrapPValue <= Size);
    }

    private static Verdict ChiSquare(FullDrawSample sample, EstimateTest kind)
    {
        var statistics = sample.Inference.Statistics;
        var test = Array.FindIndex(statistics.Tests, test => test.Kind == kind);
        var index = statistics.Estimates.Length + test;
        var statistic = statistics.Statistics[index];
        return new Verdict(statistic, Tails.ChiSquare(statistic, statistics.Tests[test].Df) <= Size, sample.Inference.Draws?.PValue(index) <= Size);
    }

    private static Verdict Dependence(FullDrawSample sample) =>
        Normal(Math.Abs(sample.WithoutDraws.Dependence?.Statistic ?? 0), sample.Inference.Checks?.Dependence?.PValue);

    private static Verdict Mean(FullDrawSample sample, int j)
    {
        var means = sample.Inference.Means;
        var tested = sample.Common[j];
        var bootstrap = sample.Inference.Draws is { Count: > 0 } draws && means.Bootstrap(j, draws).PValue(tested) <= Size;
        return new Verdict(Math.Abs(means.Asymptotic(j).T(tested)), means.Asymptotic(j).PValue(tested) <= Size, bootstrap);
    }

    private static Verdict RobustUnit(FullDrawSample sample, int slope)
    {
        var test = Robust(sample).OfUnit(slope, sample.Tested[slope % sample.Tested.Length]);
        return Normal(test.Statistic, test.PValue);
    }

    private static Verdict RobustPooled(FullDrawSample sample, int j) => Normal(Robust(sample).Pooled[j].Statistic, Robust(sample).Pooled[j].PValue);

    private static RobustTests Robust(FullDrawSample sample) =>
        sample.Inference.Robust ?? throw new InvalidInputException("The sample is too short for the robust tests. Use `--inference wald`.");

    /// <summary>A check's verdict is whether it fails, and its statistic is its p-value. A check that could not be made does not fail.</summary>
    private static Verdict Check(FullDrawSample sample, Func<AssumptionChecks?, Finding?> which, bool failsIfRejected)
    {
        bool Fails(Finding? test) => test is not null && (test.PValue <= AssumptionChecks.Size) == failsIfRejected;
        var withDraws = which(sample.Inference.Checks);
        return new Verdict(withDraws?.PValue ?? 1, Fails(which(sample.WithoutDraws)), Fails(withDraws));
    }
}
