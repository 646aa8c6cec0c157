using CointCluster.Core.Estimators;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Inference;

/// <summary>A fitted model, as far as its bootstrap needs it.</summary>
internal sealed record BootstrapJob(
    Labels Labels, Plan Plan, Method Method, double[] Slopes, bool[] SharedRegressors, Restriction[] Restrictions, long Seed) : ReplicationJob
{
    public override bool NeedsPanel => true;

    public override IReplicator CreateReplicator(Matrix panel) => new BootstrapReplicator(this, new PanelSample(Plan.Spec.Shape, panel));
}

/// <summary>Draws a sample from the sieve and estimates it as the original was estimated.</summary>
internal sealed class BootstrapReplicator : IReplicator
{
    private readonly BootstrapJob _job;
    private readonly Sieve _sieve;
    private readonly Refit _refit;
    private readonly SlopeFit _fit;
    private readonly FitFigures _figures;

    public BootstrapReplicator(BootstrapJob job, PanelSample sample)
    {
        var dense = Dense.Serial;
        _job = job;
        _sieve = new Sieve(dense, job.Plan.Spec, job.SharedRegressors);
        _sieve.Fit(sample, job.Slopes);
        _refit = new Refit(dense, job.Labels);
        _fit = SlopeFit.For(job.Method, dense, job.Labels);
        _figures = new FitFigures(dense, job.Plan.Spec, job.Method, job.Restrictions);
    }

    public int Width => _figures.Statistics.Length;

    public void Run(int replication, Span<double> row)
    {
        var draw = _sieve.Draw(new RandomStream(_job.Seed, replication, StreamPurpose.Bootstrap));
        var input = _refit.Prepare(draw, _job.Plan, _job.Plan.LongRun);
        _fit.Estimate(input);
        _figures.Collect(input, _fit, hypothesis: null);
        _figures.Statistics.CopyTo(row);
    }
}
