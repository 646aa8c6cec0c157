using CointCluster.Contracts;
using CointCluster.Core.Estimators;
using CointCluster.Core.Numerics;
using Orleans.Placement;

namespace CointCluster.Grains;

/// <remarks>Placement is random because the default puts a burst of new grains on one silo.</remarks>
[RandomPlacement]
internal sealed class UnitGrain : Grain, IUnitGrain
{
    /// <summary>Work beyond this many multiplications leaves the thread pool, which must keep answering.</summary>
    private const double HeavyWork = 2e7;

    private readonly Matrix?[] _slots = new Matrix?[3];

    public Task Put(UnitSlot slot, MatrixPart part)
    {
        _slots[(int)slot] = part.AddTo(_slots[(int)slot]);
        return Task.CompletedTask;
    }

    public Task<MatrixPart> Get(UnitSlot slot, int firstColumn) => Task.FromResult(HandOut(slot, firstColumn));

    public async Task<Envelope<Shifts[]>> ChooseShifts(Envelope<LagSearch> search)
    {
        var (layout, series) = (search.Value.Layout, Held(UnitSlot.Series));
        return Envelope.Of(await Compute(layout.Rows, layout.OwnColumns(layout.Longest), () => new LagSelector(Dense.Serial).Choose(search.Value, series)));
    }

    public async Task<PurgeReply> Purge(Envelope<UnitPlan> plan, MatrixPart? controls)
    {
        using var span = GrainContext.SpanOn("unit first step");
        var ((layout, shifts), series) = (plan.Value, Held(UnitSlot.Series));
        var shared = controls?.AddTo(_slots[(int)UnitSlot.SharedControls]) ?? new Matrix(layout.Rows + layout.DeterministicTerms, 0);
        var purged = PurgedPanel.Allocate(layout, units: 1);
        var fault = await Compute(
            layout.Rows, layout.UnitRegression?.Columns(layout) ?? shared.Columns + layout.OwnColumns(shifts), () => new UnitFirstStep(Dense.Serial).Run(layout, shifts, series, [], shared, purged, 0));
        _slots[(int)UnitSlot.Purged] = purged.Store;
        Telemetry.FirstSteps.Add(1);
        return new PurgeReply(HandOut(UnitSlot.Purged, 0), fault is null ? null : Envelope.Of(fault));
    }

    public Task Release()
    {
        Array.Clear(_slots);
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    private static Task<T> Compute<T>(int rows, long columns, Func<T> work) =>
        (double)rows * columns * columns > HeavyWork ? Cores.Run(work) : Task.FromResult(work());

    private MatrixPart HandOut(UnitSlot slot, int firstColumn)
    {
        var part = MatrixPart.Of(Held(slot), firstColumn);
        if (slot == UnitSlot.Purged && part.End == part.Columns)
            _ = Release();
        return part;
    }

    private Matrix Held(UnitSlot slot) => _slots[(int)slot] ?? throw Outage.StateLost();
}
