namespace CointCluster.Core.FirstStep;

/// <summary>The first step of a whole panel, on one reusable workspace.</summary>
internal sealed class PanelFirstStep(Dense dense, Labels labels)
{
    private readonly SharedControls _shared = new(dense);
    private readonly UnitFirstStep _unit = new(dense);
    private Scratch _store;

    /// <summary>The result is valid until the next call.</summary>
    public PurgedPanel Run(PanelSample sample, Plan plan)
    {
        var (spec, k) = (plan.Spec, sample.Shape.Regressors);
        var purged = new PurgedPanel(spec, _store.Shape(PurgedPanel.StoreRows(spec), sample.Shape.Units * (spec.SlopesPerUnit + 1)));
        _shared.Load(sample, plan);
        foreach (var shifts in plan.DistinctShifts)
        {
            var basis = _shared.Basis(sample, spec, shifts);
            for (var i = 0; i < purged.Units; i++)
            {
                if (plan.UnitShifts[i] != shifts)
                    continue;
                if (_unit.Run(spec, shifts, sample.Unit(i), sample.Drift.AsSpan(i * k, k), basis, purged, i) is { } fault)
                    throw fault.Refusal(labels, spec, i);
            }
        }

        return purged;
    }
}
