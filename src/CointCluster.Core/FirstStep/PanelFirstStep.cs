namespace CointCluster.Core.FirstStep;

/// <summary>The first step of a whole panel, on one reusable workspace.</summary>
internal sealed class PanelFirstStep(IUnitFirstStep unitStep, Dense dense, Labels labels)
{
    private readonly SharedControls _shared = new(dense);

    private readonly FirstSteps _output = new();

    /// <summary>Runs every unit's first step. The result is valid until the next call.</summary>
    public FirstSteps Run(PanelSample sample, Plan plan)
    {
        var spec = plan.Spec;
        var k = sample.Shape.Regressors;
        var purged = _output.Reset(spec, sample.Shape.Units);
        _shared.Load(sample, plan);
        List<(int, UnitFault)>? faults = null;
        foreach (var shifts in plan.DistinctShifts)
        {
            var basis = _shared.Basis(sample, spec, shifts);
            for (var i = 0; i < purged.Units; i++)
            {
                if (plan.UnitShifts[i] != shifts)
                    continue;
                if (unitStep.Run(spec, shifts, sample.Unit(i), sample.Drift.AsSpan(i * k, k), basis, purged, i) is { } fault)
                    (faults ??= []).Add((i, fault));
            }
        }

        return faults is null ? purged : throw UnitFault.Refusal(labels, spec, faults);
    }
}
