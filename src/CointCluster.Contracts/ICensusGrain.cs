namespace CointCluster.Contracts;

/// <summary>Answers for one silo, whose address is its key.</summary>
[Alias("census")]
internal interface ICensusGrain : IGrainWithStringKey
{
    /// <summary>The units of stored panels that the silo's grains hold.</summary>
    /// <returns>Null if that silo is gone, and another had to answer.</returns>
    [Alias("units"), ResponseTimeout("00:00:02")]
    Task<long?> Units();

    /// <summary>Whether the silo reaches its database.</summary>
    [Alias("ping-database"), ResponseTimeout("00:00:02")]
    Task<bool> PingDatabase();
}
