using CointCluster.Core.Estimators;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Simulation;

/// <summary>Sums up an experiment's replications as they arrive.</summary>
internal sealed class SimulationSummary : IDrawSink
{
    private readonly ArmSummary[] _arms;

    public SimulationSummary(Experiment experiment)
    {
        Width = experiment.Width;
        var capacity = DrawDistribution.Capacity(experiment.Options.Replications, Width);
        _arms = Array.ConvertAll(experiment.Arms, arm =>
        {
            var baseline = arm.Method.IsPooled() ? Method.PanelDols.Name() : Contender.Own(experiment.Design)[0].Name;
            return new ArmSummary(arm, Array.Find(experiment.Arms, other => other.Name == baseline), experiment.Design.SlopesPerUnit, capacity);
        });
    }

    public int Width { get; }

    public void Add(ReadOnlySpan<double> draw)
    {
        foreach (var arm in _arms)
            arm.Add(draw);
    }

    public IEnumerable<SimulatedEstimate> Estimates() => _arms.SelectMany(arm => arm.Estimates());

    public IEnumerable<SimulatedTest> Tests() => _arms.SelectMany(arm => arm.Tests());
}
