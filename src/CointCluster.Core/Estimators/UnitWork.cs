namespace CointCluster.Core.Estimators;

/// <summary>The work that each unit does on its own series, wherever those are held.</summary>
internal interface IUnitWork
{
    /// <summary>Each unit's <see cref="LagSelector.Choose(LagSearch, in Matrix)"/>.</summary>
    Shifts[][] ChooseShifts(LagSearch search);

    /// <summary>Each unit's <see cref="UnitFirstStep"/>.</summary>
    PurgedPanel Purge(Plan plan);
}

/// <summary>Does the units' work on the calling thread.</summary>
internal sealed class LocalUnitWork(Panel panel, Dense dense) : IUnitWork
{
    public Shifts[][] ChooseShifts(LagSearch search) => new LagSelector(dense).Choose(search, panel.Sample);

    public PurgedPanel Purge(Plan plan) => new FirstStep(dense, panel.Labels).Run(panel.Sample, plan);
}
