using CointCluster.Contracts;
using CointCluster.Core.Blocks;

namespace CointCluster.Grains.Units;

/// <summary>The unit grains of one stored panel or job, by the numbers of their blocks.</summary>
/// <param name="Factory">Makes the references.</param>
/// <param name="Owner">The panel's id, or the job's.</param>
/// <param name="Units">How many units that has.</param>
/// <param name="Silos">Those to spread them over.</param>
internal sealed record UnitGrains(IGrainFactory Factory, string Owner, int Units, SiloAddress[] Silos)
{
    private static readonly TimeSpan ProbePeriod = TimeSpan.FromSeconds(5);

    public int Count => Partition.Count(Units);

    public bool IsByUnit => Partition.IsByUnit(Units);

    public IUnitGrain this[int block] => Factory.GetGrain<IUnitGrain>($"{Owner}/{(IsByUnit ? "unit" : "block")}/{block}");

    public SiloAddress? Home(int block) => Silos.Home(Owner, block);

    /// <summary>A call may rightly take long. One whose grain is twice found idle has lost its message, and fails as an outage.</summary>
    public async Task<T> Call<T>(int block, Func<IUnitGrain, Task<T>> call)
    {
        var grain = this[block];
        var answer = call(grain);
        for (var idle = 0; !await Ends(answer); idle = await IsBusy(grain) ? 0 : idle + 1)
        {
            if (idle < 2)
                continue;
            answer.Ignore();
            throw Outage.StateLost();
        }

        return await answer;
    }

    /// <summary>Calls all at once.</summary>
    public Task<T[]> All<T>(Func<int, IUnitGrain, Task<T>> call) =>
        Task.WhenAll(Enumerable.Range(0, Count).Select(block => Call(block, grain => call(block, grain))));

    /// <summary>Calls all without waiting, for clean-up.</summary>
    public void Tell(Func<IUnitGrain, Task> call)
    {
        for (var block = 0; block < Count; block++)
            call(this[block]).Ignore();
    }

    private static async Task<bool> Ends(Task answer)
    {
        await answer.WaitAsync(ProbePeriod).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return answer.IsCompleted;
    }

    /// <summary>A silo that does not answer is for the membership to judge, which ends its calls if it is dead.</summary>
    private static async Task<bool> IsBusy(IUnitGrain grain)
    {
        var probe = grain.IsBusy();
        probe.Ignore();
        return !await Ends(probe) || !probe.IsCompletedSuccessfully || await probe;
    }
}
