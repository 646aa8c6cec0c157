using CointCluster.Core.Estimators;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Simulation;

/// <summary>Sums up an experiment's replications as they arrive.</summary>
internal sealed class SimulationSummary : IDrawSink
{
    private readonly EstimatorSummary[] _estimators;

    public SimulationSummary(Experiment experiment)
    {
        Width = experiment.Width;
        var capacity = DrawDistribution.Capacity(experiment.Options.Replications, Width);
        _estimators = Array.ConvertAll(experiment.Estimators, estimator =>
        {
            var baseline = estimator.Method.IsPooled() ? Method.PanelDols.Name() : EstimatorVariant.Own(experiment.Design)[0].Name;
            var yardstick = Array.Find(experiment.Estimators, other => other.Name == baseline);
            return new EstimatorSummary(estimator, yardstick, experiment.Design.SlopesPerUnit, capacity, withMean: experiment.Design.World is not null);
        });
    }

    public int Width { get; }

    public void Add(ReadOnlySpan<double> draw)
    {
        foreach (var estimator in _estimators)
            estimator.Add(draw);
    }

    public IEnumerable<SimulatedEstimate> Estimates() => _estimators.SelectMany(estimator => estimator.Estimates());

    public IEnumerable<SimulatedTest> Tests() => _estimators.SelectMany(estimator => estimator.Tests());
}
