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
        var bootstrap = new Bootstrap(sample.Data, new DrawSettings(seed, _options.Resample), estimator.Draws, ChunkWorker.RunHere);
        var request = new InferenceRequest(_common, [], _options.Inference == InferenceMethod.Robust, Level: null, Checks: true, _options.Drift);
        var inference = new SlopeInference(sample, request, bootstrap);
        var outcome = new FullDrawSample(inference, new AssumptionChecks(sample, null, _options.Drift, null), tested, _common);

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
}
