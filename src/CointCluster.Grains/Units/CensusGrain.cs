using System.Diagnostics.Metrics;
using CointCluster.Contracts;
using CointCluster.Storage;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Concurrency;
using Orleans.Placement;

namespace CointCluster.Grains.Units;

[Reentrant, RandomPlacement, CollectionAgeLimit(Minutes = 2)]
internal sealed class CensusGrain : Grain, ICensusGrain
{
    /// <summary>How long a silo may take to answer. That also bounds the search for its grain, which may ask a frozen silo.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private static long _units;

    public static void Count(int change) => Interlocked.Add(ref _units, change);

    public static ObservableGauge<long> CreateGauge() => Telemetry.Meter.CreateObservableGauge(
        "cointcluster.units_held", () => Interlocked.Read(ref _units), description: "Units of stored panels that this silo's grains hold.");

    /// <summary>How many units a silo holds; null if the silo does not answer.</summary>
    public static async Task<long?> UnitsOn(SiloAddress silo, IGrainFactory grains)
    {
        try
        {
            return await Silos.On(silo, grains.GetGrain<ICensusGrain>(silo.ToParsableString()).Units).WaitAsync(Patience);
        }
        catch (Exception error) when (error is TimeoutException || Outage.Caused(error))
        {
            return null;
        }
    }

    public static Task<bool> PingDatabaseFrom(SiloAddress silo, IGrainFactory grains) =>
        Silos.On(silo, grains.GetGrain<ICensusGrain>(silo.ToParsableString()).PingDatabase);

    public Task<long?> Units() => Task.FromResult<long?>(StaysAtHome() ? Interlocked.Read(ref _units) : null);

    public async Task<bool> PingDatabase()
    {
        if (!StaysAtHome())
            throw Outage.StateLost();

        // The driver's exceptions cannot travel between silos.
        var ping = Task.Run(ServiceProvider.GetRequiredService<Store>().Ping);
        await ping.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        return ping.IsCompletedSuccessfully;
    }

    /// <summary>One that was started on another silo than its own leaves.</summary>
    private bool StaysAtHome()
    {
        var isHome = GrainContext.Address.SiloAddress?.ToParsableString() == this.GetPrimaryKeyString();
        if (!isHome)
            DeactivateOnIdle();
        return isHome;
    }
}
