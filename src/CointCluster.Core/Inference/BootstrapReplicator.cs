using CointCluster.Core.Estimators;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Inference;

/// <summary>A fitted model, as far as its bootstrap needs it.</summary>
internal sealed record BootstrapJob(
    Labels Labels, Plan Plan, double[] Slopes, Restriction[] Restrictions, DrawSettings Draws) : ReplicationJob
{
    public override bool NeedsPanel => true;

    public override IReplicator CreateReplicator(Matrix panel) => new BootstrapReplicator(this, new PanelSample(Plan.Spec.Shape, panel));
}

/// <summary>Draws a sample from the sieve and estimates it as the original was estimated.</summary>
internal sealed class BootstrapReplicator : IReplicator
{
    private readonly BootstrapJob _job;
    private readonly Sieve _sieve;
    private readonly EstimatorStages _stages;
    private readonly FitStatistics _figures;

    public BootstrapReplicator(BootstrapJob job, PanelSample sample)
    {
        var dense = Dense.Serial;
        _job = job;
        _sieve = new Sieve(dense, job.Plan.Spec, job.Draws);
        _sieve.Fit(sample, job.Slopes);
        _stages = new EstimatorStages(job.Plan.Method.Estimator(), dense, job.Labels);
        _figures = new FitStatistics(dense, job.Plan, job.Restrictions);
    }

    public int Width => _figures.Statistics.Length;

    public void Run(int replication, Span<double> row)
    {
        var draw = _sieve.Draw(_job.Draws.Stream(replication));
        var input = _stages.Estimate(draw, _job.Plan, _job.Plan.LongRun);
        _figures.Collect(input, _stages.Fit, hypothesis: null);
        _figures.Statistics.CopyTo(row);
    }
}
