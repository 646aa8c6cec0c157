using CointCluster.Contracts;
using CointCluster.Core.Estimators;
using CointCluster.Core.Numerics;
using CointCluster.Core.Panels;

namespace CointCluster.Grains;

/// <summary>Has the unit grains do the units' work. It blocks, and so belongs on the coordinator's own thread.</summary>
internal sealed class GrainUnitWork(UnitGrains units, PanelHeader header, Panel? atHand, CancellationToken cancellation) : IUnitWork, IDisposable
{
    private bool _unitsFreed;

    public Panel Panel => field ??= atHand ?? Gather();

    private Labels Labels => header.Labels;

    public Shifts[][] ChooseShifts(LagSearch search, Dense dense)
    {
        using var span = Telemetry.Spans.StartActivity("choose leads and lags");
        var (choices, request) = (new Shifts[Labels.Units.Length][], Envelope.Of(search));
        ForEach(async (i, unit) => choices[i] = (await unit.ChooseShifts(request)).Value);
        return choices;
    }

    public PurgedPanel Purge(Plan plan, Dense dense)
    {
        using var span = Telemetry.Spans.StartActivity("first step");
        var shared = new SharedControls(dense);
        shared.Load(Panel.Sample, plan);
        var purged = PurgedPanel.Allocate(plan.Layout, Labels.Units.Length);
        var faults = new Envelope<UnitFault>?[purged.Units];
        foreach (var shifts in plan.DistinctShifts)
        {
            var basis = MatrixPart.Split(shared.Basis(Panel.Sample, plan.Layout, shifts)).ToList();
            var request = Envelope.Of(new UnitPlan(plan.Layout, shifts));
            ForEach(async (i, unit) =>
            {
                if (plan.UnitShifts[i] != shifts)
                    return;
                foreach (var part in basis.SkipLast(1))
                    await unit.Put(UnitSlot.SharedControls, part);
                (var first, faults[i]) = await unit.Purge(request, basis.LastOrDefault());
                var single = first.AddTo(null);
                await Fetch(unit, UnitSlot.Purged, single, first.End);
                purged.SetUnit(i, single);
            });
        }

        _unitsFreed = true;
        var faulty = Array.FindIndex(faults, fault => fault is not null);
        return faults.ElementAtOrDefault(faulty) is { } first ? throw first.Value.Refusal(Labels, plan.Layout, faulty) : purged;
    }

    /// <summary>Frees the unit grains of a job that ended before they could free themselves.</summary>
    public void Dispose()
    {
        if (!_unitsFreed)
            units.Release().Ignore();
    }

    private static async Task Fetch(IUnitGrain unit, UnitSlot slot, Matrix target, int first = 0)
    {
        while (first < target.Columns)
        {
            var part = await unit.Get(slot, first);
            part.CopyTo(target);
            first = part.End;
        }
    }

    private Panel Gather()
    {
        using var span = Telemetry.Spans.StartActivity("gather series");
        var width = Labels.Variables.Length;
        var values = new Matrix(header.Periods.Length, Labels.Units.Length * width);
        ForEach((i, unit) => Fetch(unit, UnitSlot.Series, values.ColumnRange(i * width, width)));
        return new Panel(header, values);
    }

    private void ForEach(Func<int, IUnitGrain, Task> call) => units.ForEach(call, cancellation).GetAwaiter().GetResult();
}
