using CointCluster.Core.Inference;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Simulation;

/// <summary>Runs an estimate's whole inference on a simulated sample, with all of its draws on the calling thread.</summary>
internal sealed class FullDrawTrial(Experiment experiment)
{
    private readonly SimulationOptions _options = experiment.Options;
    private readonly double[] _common = experiment.Options.Null?.ToArray() ?? experiment.Design.MeanSlopes();

    /// <summary>Writes the verdicts of the estimator's tests.</summary>
    public void Run(SimulatedEstimator estimator, FittedSample sample, double[] tested, int replication, Span<double> row)
    {
        var seed = (long)RandomStream.Philox((ulong)_options.Seed, 0, (uint)replication, (uint)StreamPurpose.Bootstrap, 3).First;
        var settings = new DrawSettings(_options.Resample, new bool[sample.Shape.Slopes], seed) { TimeEffects = _options.TimeEffects };
        var resampler = new Resampler(settings, estimator.Draws, (job, draws, sink) => Replicate(job, sample.Data, draws, sink));
        var request = new InferenceRequest(_common, [], _options.Inference == InferenceMethod.Robust, Level: null, Checks: true, _options.Drift);
        var inference = SlopeInference.Run(sample, request, resampler);
        var outcome = new FullDrawSample(inference, AssumptionChecks.Run(sample, null, _options.Drift, null), tested, _common);

        var cell = 0;
        foreach (var test in estimator.FullDrawTests)
        {
            for (var i = 0; i < test.Count; i++)
            {
                var verdict = test.Judge(outcome, i);
                row[cell++] = verdict.Statistic;
                row[cell++] = verdict.Asymptotic ? 1 : 0;
                row[cell++] = verdict.Bootstrap ? 1 : 0;
            }
        }
    }

    private static Failures Replicate(ReplicationJob job, PanelSample sample, int draws, IDrawSink sink)
    {
        var replicator = job.CreateReplicator(sample.Values);
        var row = new double[replicator.Width];
        var failures = default(Failures);
        for (var draw = 0; draw < draws; draw++)
        {
            if (ChunkWorker.Attempt(replicator, draw, row) is { } reason)
                failures = new Failures(failures.Count + 1, failures.FirstReason ?? reason);
            else
                sink.Add(row);
        }

        return failures;
    }
}
