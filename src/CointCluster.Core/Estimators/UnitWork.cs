using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Estimators;

/// <summary>The work that each unit does on its own series, wherever those are held.</summary>
internal interface IUnitWork
{
    /// <summary>All units' series, from which the shared controls and the bootstrap are built.</summary>
    Panel Panel { get; }

    /// <summary>Each unit's <see cref="ILagSelector.Score"/>.</summary>
    double[][] ScoreShifts(Method method, LagSearch search, Dense dense);

    /// <summary>Each unit's <see cref="IUnitFirstStep"/>.</summary>
    FirstSteps Purge(Plan plan, Dense dense);
}

/// <summary>Does the units' work on the calling thread.</summary>
internal sealed class LocalUnitWork(Panel panel) : IUnitWork
{
    public Panel Panel => panel;

    public double[][] ScoreShifts(Method method, LagSearch search, Dense dense) =>
        method.Estimator().CreateLagSelector(dense).ScoreEach(search, panel.Sample);

    public FirstSteps Purge(Plan plan, Dense dense) =>
        new PanelFirstStep(plan.Method.Estimator().CreateFirstStep(dense), dense, panel.Labels).Run(panel.Sample, plan);
}
