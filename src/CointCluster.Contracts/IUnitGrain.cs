using CointCluster.Core.Blocks;
using CointCluster.Core.FirstStep;
using CointCluster.Data.Stored;
using Orleans.Concurrency;

namespace CointCluster.Contracts;

/// <summary>Keeps one version of a grain's stored series for a reader, while later ones arrive.</summary>
/// <param name="Holder">The reader: a model, or the writer of snapshots. Each has one pin.</param>
/// <param name="Id">Tells this pin from the holder's others.</param>
/// <param name="Variables">The variables that the reader reads.</param>
/// <param name="Periods">How many the panel has.</param>
[GenerateSerializer, Immutable, Alias("pin")]
internal sealed record Pin([property: Id(0)] string Holder, [property: Id(1)] Guid Id, [property: Id(2)] int[] Variables, [property: Id(3)] int Periods)
{
    public const string Snapshot = "snapshot";

    /// <summary>How long a tracked model's grains wait for the next version, so that daily data find them ready.</summary>
    public static readonly TimeSpan Life = TimeSpan.FromDays(4);
}

/// <summary>The series of a block's units, for one model.</summary>
[GenerateSerializer, Immutable, Alias("block-sample")]
internal sealed record BlockSample([property: Id(0)] Envelope<PanelShape> Shape, [property: Id(1)] Cargo Values);

/// <summary>A <see cref="BlockCall"/> on its way.</summary>
/// <param name="Holder">The model, or the job.</param>
/// <param name="Run">The estimate that the call is part of. Its tasks build on each other, so those of any other estimate are refused.</param>
/// <param name="Opens">Whether the call is the first of its estimate.</param>
/// <param name="Digest">The digest of the sample that the call is meant for.</param>
/// <param name="Sample">The sample itself, unless the grain is thought to have it.</param>
/// <param name="Task">What to do.</param>
/// <param name="Shared">As in the call.</param>
/// <param name="ByUnit">As in the call.</param>
/// <param name="SharedCopy">Takes the place of a large shared matrix.</param>
[GenerateSerializer, Immutable, Alias("block-request")]
internal sealed record BlockRequest(
    [property: Id(0)] string Holder,
    [property: Id(1)] Guid Run,
    [property: Id(2)] bool Opens,
    [property: Id(3)] string Digest,
    [property: Id(4)] BlockSample? Sample,
    [property: Id(5)] Envelope<BlockTask> Task,
    [property: Id(6)] Cargo Shared,
    [property: Id(7)] Cargo ByUnit,
    [property: Id(8)] SiloCopy? SharedCopy);

/// <summary>A <see cref="BlockReply"/> on its way.</summary>
[GenerateSerializer, Immutable, Alias("block-answer")]
internal sealed record BlockAnswer([property: Id(0)] Cargo Part, [property: Id(1)] Cargo ByUnit, [property: Id(2)] Envelope<UnitFault?[]>? Faults)
{
    public static async Task<BlockAnswer> Pack(BlockReply reply, IGrainFactory grains) =>
        new(await Cargo.Pack(reply.Part, grains), await Cargo.Pack(reply.ByUnit, grains), reply.Faults.Length == 0 ? null : Envelope.Of(reply.Faults));

    public async Task<BlockReply> Open(IGrainFactory grains) => new(await Part.Open(grains), await ByUnit.Open(grains)) { Faults = Faults?.Value ?? [] };
}

/// <summary>Holds one unit, or one block of a larger panel's units: their stored series, and each model's sample and first steps.</summary>
/// <remarks>Its key is the stored panel's id or the job's, and then the block. A call that needs what it has lost fails as an outage.</remarks>
[Alias("unit")]
internal interface IUnitGrain : IGrainWithStringKey
{
    /// <summary>Empties the grain's stored series, which from now on only this writer adds to.</summary>
    /// <param name="writer">Names one unbroken sequence of cells.</param>
    /// <param name="home">The silo that the grain should run on; null for any.</param>
    /// <returns>False if the grain must first move there, which empties it.</returns>
    [Alias("start"), ResponseTimeout("00:30:00")]
    Task<bool> Start(Guid writer, SiloAddress? home);

    /// <summary>Takes the grain's own part of some batches or of a snapshot, as <see cref="CellRuns"/>.</summary>
    /// <returns>With a pin, a survey of what the grain now holds.</returns>
    [Alias("advance"), ResponseTimeout("00:30:00")]
    Task<Envelope<BlockSurvey>?> Advance(Guid writer, Cargo cells, Pin? pin);

    /// <summary>The pinned variables, as <see cref="CellRuns"/>.</summary>
    [Alias("read"), ResponseTimeout("00:30:00")]
    Task<Cargo> Read(Pin pin);

    /// <summary>Evaluates a formula. The answer has a column for each complete run, with its unit's place, its start and its end.</summary>
    [Alias("find-runs"), ResponseTimeout("00:30:00")]
    Task<BlockAnswer> FindRuns(Pin pin, Envelope<BlockReading> reading);

    /// <summary>Makes the holder's sample from the pinned series.</summary>
    /// <param name="pin">The series.</param>
    /// <param name="reading">The units and their terms.</param>
    /// <param name="periods">The periods of the sample.</param>
    /// <param name="key">A digest of all three, by which the last sample can be kept.</param>
    /// <returns>The digest of the sample, or why it is refused.</returns>
    [Alias("cut"), ResponseTimeout("00:30:00")]
    Task<(string Digest, string? Refusal)> Cut(Pin pin, Envelope<BlockReading> reading, (int Start, int End) periods, string key);

    /// <returns>Null if the grain lacks the sample, or its silo the copy.</returns>
    [Alias("run"), ResponseTimeout("00:30:00")]
    Task<BlockAnswer?> Run(BlockRequest request);

    /// <summary>Whether the grain is working on any other call.</summary>
    [Alias("is-busy"), AlwaysInterleave]
    Task<bool> IsBusy();

    /// <summary>Frees what the grain keeps for one holder.</summary>
    /// <param name="holder">The holder.</param>
    /// <param name="forGood">Whether the holder is gone, so that a call still on its way must leave nothing behind.</param>
    [Alias("forget")]
    Task Forget(string holder, bool forGood);

    /// <summary>Frees the grain.</summary>
    [Alias("release")]
    Task Release();
}
