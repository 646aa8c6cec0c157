using CointCluster.Contracts;
using CointCluster.Core.Estimators;
using CointCluster.Core.FirstStep;
using CointCluster.Core.Numerics;

namespace CointCluster.Grains;

/// <summary>Has the unit grains do the units' work. It blocks, and so belongs on the coordinator's own thread.</summary>
/// <remarks>A grain gets its series with its first task, so that a job makes one call for each unit and stage, and none if it has no such stage.</remarks>
internal sealed class GrainUnitWork(IGrainFactory grains, Guid job, Panel panel, CancellationToken cancellation) : UnitWork(panel), IDisposable
{
    private const int CallsAtOnce = 64;

    private readonly bool[] _holding = new bool[panel.Units.Count];

    public override double[][] ScoreShifts(Method method, LagSearch search, Dense dense)
    {
        var scores = new double[_holding.Length][];
        Envelope<UnitSearch> Request(int i) => Envelope.Of(new UnitSearch(method, search with { Spec = search.Spec.SeenBy([i]) }));
        Wait(Each(_ => true, async (i, unit) => scores[i] = (await unit.ScoreShifts(Request(i), await Series(i, unit))).Value, cancellation));
        return scores;
    }

    public override FirstSteps Purge(Plan plan, Dense dense)
    {
        var shared = new SharedControls(dense);
        shared.Load(Panel.Sample, plan);
        var purged = new FirstSteps().Reset(plan.Spec, _holding.Length);
        var faults = new Envelope<UnitFault>?[purged.Units];
        foreach (var shifts in plan.DistinctShifts)
        {
            var basis = MatrixPart.Split(shared.Basis(Panel.Sample, plan.Spec, shifts)).ToList();
            async Task PurgeOne(int i, IUnitGrain unit)
            {
                var request = Envelope.Of(new UnitPlan(plan.Method, plan.Spec.SeenBy([i]), shifts));
                var series = await Series(i, unit);
                var controls = await PutAllButLast(unit, UnitSlot.SharedControls, basis);
                (var part, faults[i], var estimates) = await unit.Purge(request, series, controls);
                var single = part.AddTo(null);
                while (part.End < single.Columns)
                    (part = await unit.GetPurged(part.End)).CopyTo(single);
                FirstStepPacking.Unpack(single, estimates, purged, i);
                _holding[i] = false;
            }

            Wait(Each(i => plan.UnitShifts[i] == shifts, PurgeOne, cancellation));
        }

        List<(int, UnitFault)> faulty = [.. faults.SelectMany((fault, unit) => fault is null ? [] : new[] { (unit, fault.Value) })];
        return faulty.Count == 0 ? purged : throw UnitFault.Refusal(Panel.Labels, plan.Spec, faulty);
    }

    /// <summary>Frees the unit grains of a job that ended before they could free themselves.</summary>
    public void Dispose() => Each(i => _holding[i], (_, unit) => Outage.Tolerate(unit.Release()), CancellationToken.None).Ignore();

    private static void Wait(Task calls) => calls.GetAwaiter().GetResult();

    private static async Task<MatrixPart?> PutAllButLast(IUnitGrain unit, UnitSlot slot, List<MatrixPart> parts)
    {
        foreach (var part in parts.SkipLast(1))
            await unit.Put(slot, part);
        return parts.LastOrDefault();
    }

    private Task<MatrixPart?> Series(int i, IUnitGrain unit)
    {
        (var held, _holding[i]) = (_holding[i], true);
        return PutAllButLast(unit, UnitSlot.Series, held ? [] : [.. MatrixPart.Split(Panel.Sample.Unit(i))]);
    }

    private Task Each(Func<int, bool> chosen, Func<int, IUnitGrain, Task> call, CancellationToken stop) => Parallel.ForEachAsync(
        Enumerable.Range(0, _holding.Length).Where(chosen),
        new ParallelOptions { MaxDegreeOfParallelism = CallsAtOnce, CancellationToken = stop, TaskScheduler = TaskScheduler.Default },
        (i, _) => new ValueTask(call(i, grains.GetGrain<IUnitGrain>($"{job:N}/{i}"))));
}
