using CointCluster.Core.FirstStep;
using CointCluster.Core.LongRun;

namespace CointCluster.Core.Estimators;

/// <summary>The stages of an estimate that work on the units' series, wherever those are held.</summary>
internal abstract class UnitWork(Panel panel)
{
    public Panel Panel => panel;

    /// <summary>Each unit's <see cref="ILagSelector.Score"/>.</summary>
    public abstract double[][] ScoreShifts(Method method, LagSearch search, Dense dense);

    /// <summary>Each unit's <see cref="IUnitFirstStep"/>.</summary>
    public abstract FirstSteps Purge(Plan plan, Dense dense);

    /// <summary>A sketch of the errors, with a column for each unit, which is zero or a multiple of another if that unit's errors are.</summary>
    public virtual Matrix ErrorSketch(FirstSteps firstSteps) => firstSteps.Errors;

    public virtual (FitInput Input, LongRunChoices Choices) EstimateCovariance(Plan plan, FirstSteps firstSteps, Dense dense)
    {
        var step = plan.Method.Estimator().Covariance.CreateStep(dense, panel.Labels);
        var input = step.Run(panel.Sample, plan, firstSteps, plan.LongRun);
        return (input, step.LongRun.Choices());
    }
}

/// <summary>Does the units' work on the calling thread.</summary>
internal sealed class LocalUnitWork(Panel panel) : UnitWork(panel)
{
    public override double[][] ScoreShifts(Method method, LagSearch search, Dense dense) =>
        method.Estimator().CreateLagSelector(dense).ScoreEach(search, Panel.Sample);

    public override FirstSteps Purge(Plan plan, Dense dense) =>
        new PanelFirstStep(plan.Method.Estimator().CreateFirstStep(dense), dense, Panel.Labels).Run(Panel.Sample, plan);
}
