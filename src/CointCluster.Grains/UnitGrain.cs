using CointCluster.Contracts;
using CointCluster.Core.Estimators;
using CointCluster.Core.FirstStep;
using CointCluster.Core.Numerics;
using Orleans.Placement;

namespace CointCluster.Grains;

/// <remarks>Placement is random because the default puts a burst of new grains on one silo.</remarks>
[RandomPlacement]
internal sealed class UnitGrain : Grain, IUnitGrain
{
    /// <summary>Work beyond this many multiplications leaves the thread pool, which must keep answering.</summary>
    private const double HeavyWork = 2e7;

    private readonly Matrix?[] _slots = new Matrix?[2];
    private Matrix? _purged;

    public Task Put(UnitSlot slot, MatrixPart part)
    {
        _slots[(int)slot] = part.AddTo(_slots[(int)slot]);
        return Task.CompletedTask;
    }

    public Task<MatrixPart> GetPurged(int firstColumn) => Task.FromResult(HandOut(firstColumn));

    public async Task<Envelope<double[]>> ScoreShifts(Envelope<UnitSearch> search, MatrixPart? series)
    {
        var (method, range) = search.Value;
        var own = Series(series);
        var selector = method.Estimator().CreateLagSelector(Dense.Serial);
        return Envelope.Of(await Compute(range.Spec.Rows, range.Spec.OwnColumns(range.Spec.Longest), () => selector.Score(range, own, 0)));
    }

    public async Task<PurgeReply> Purge(Envelope<UnitPlan> plan, MatrixPart? series, MatrixPart? controls)
    {
        using var span = GrainContext.SpanOn("unit first step");
        var (method, spec, shifts) = plan.Value;
        var own = Series(series);
        var shared = controls?.AddTo(_slots[(int)UnitSlot.SharedControls]) ?? new Matrix(spec.Rows + spec.DeterministicTerms, 0);
        var purged = new FirstSteps().Reset(spec, units: 1);
        var step = method.Estimator().CreateFirstStep(Dense.Serial);
        var fault = await Compute(spec.Rows, shared.Columns + step.Columns(spec, shifts), () => step.Run(spec, shifts, own, [], shared, purged, 0));
        _purged = FirstStepPacking.Series(purged);
        Telemetry.FirstSteps.Add(1);
        return new PurgeReply(HandOut(0), fault is null ? null : Envelope.Of(fault), FirstStepPacking.Estimates(purged));
    }

    public Task Release()
    {
        Array.Clear(_slots);
        _purged = null;
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    private static Task<T> Compute<T>(int rows, long columns, Func<T> work) =>
        (double)rows * columns * columns > HeavyWork ? Cores.Run(work) : Task.FromResult(work());

    private MatrixPart HandOut(int firstColumn)
    {
        var part = MatrixPart.Of(_purged ?? throw Outage.StateLost(), firstColumn);
        if (part.End == part.Columns)
            _ = Release();
        return part;
    }

    private Matrix Series(MatrixPart? last) =>
        (_slots[(int)UnitSlot.Series] = last?.AddTo(_slots[(int)UnitSlot.Series]) ?? _slots[(int)UnitSlot.Series]) ?? throw Outage.StateLost();
}
