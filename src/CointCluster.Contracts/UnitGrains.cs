namespace CointCluster.Contracts;

/// <summary>The unit grains of one job, called a bounded number at a time.</summary>
internal sealed class UnitGrains(IGrainFactory grains, Guid job, int count)
{
    private const int CallsAtOnce = 64;

    private readonly IUnitGrain[] _units = [.. Enumerable.Range(0, count).Select(unit => grains.GetGrain<IUnitGrain>($"{job:N}/{unit}"))];

    public Task ForEach(Func<int, IUnitGrain, Task> call, CancellationToken cancellation) => Parallel.ForAsync(
        0,
        count,
        new ParallelOptions { MaxDegreeOfParallelism = CallsAtOnce, CancellationToken = cancellation, TaskScheduler = TaskScheduler.Default },
        (unit, _) => new ValueTask(call(unit, _units[unit])));

    /// <summary>Gives each grain its series. Once the job has started, its coordinator is the one to free them.</summary>
    public async Task Load(Panel panel, CancellationToken cancellation)
    {
        try
        {
            await ForEach(
                async (i, unit) =>
                {
                    foreach (var part in MatrixPart.Split(panel.Sample.Unit(i)))
                        await unit.Put(UnitSlot.Series, part).ConfigureAwait(false);
                },
                cancellation).ConfigureAwait(false);
        }
        catch
        {
            Release().Ignore();
            throw;
        }
    }

    public Task Release() => ForEach((_, unit) => Outage.Tolerate(unit.Release()), CancellationToken.None);
}
