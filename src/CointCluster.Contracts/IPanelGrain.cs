namespace CointCluster.Contracts;

/// <summary>What comes with a batch's rows.</summary>
internal sealed record BatchNote(string Key, bool Withdraw, Dictionary<string, string> TextColumns, List<string> Warnings);

/// <summary>What one estimation of a tracked model gave.</summary>
internal sealed record ModelOutcome(string Formula, EstimationResult? Result, string? Error, string[] Awaiting);

/// <summary>One published <see cref="ModelOutcome"/>, packed.</summary>
[GenerateSerializer, Immutable, Alias("model-entry")]
internal sealed record ModelEntry(
    [property: Id(0)] long Sequence, [property: Id(1)] long DataVersion, [property: Id(2)] bool Settled, [property: Id(3)] Parcel Outcome);

/// <summary>A model's standing, and some of its results.</summary>
/// <param name="Id">Tells a model from an earlier one of its name.</param>
/// <param name="Formula">That of its present definition.</param>
/// <param name="PanelVersion">The panel's latest version.</param>
/// <param name="Sequence">The number of its latest publication.</param>
/// <param name="Pending">Whether the present definition has no result yet.</param>
/// <param name="Entries">Oldest first.</param>
[GenerateSerializer, Immutable, Alias("model-page")]
internal sealed record ModelPage(
    [property: Id(0)] string Id,
    [property: Id(1)] string Formula,
    [property: Id(2)] long PanelVersion,
    [property: Id(3)] long Sequence,
    [property: Id(4)] bool Pending,
    [property: Id(5)] ModelEntry[] Entries);

/// <summary>Keeps one stored panel in memory, takes its batches, and keeps its models estimated. Its key is the panel's name.</summary>
[Alias("panel")]
internal interface IPanelGrain : IGrainWithStringKey
{
    /// <summary>Returns once the batch, an Arrow stream, is durable.</summary>
    [Alias("append"), ResponseTimeout("00:05:00")]
    Task<Envelope<AppendReceipt>> Append(Parcel rows, Envelope<BatchNote> note);

    [Alias("describe"), ResponseTimeout("00:05:00")]
    Task<Envelope<PanelDescription>> Describe();

    /// <summary>An Arrow stream of the values at a version, or the latest; of some variables, or all.</summary>
    [Alias("export"), ResponseTimeout("00:05:00")]
    Task<Parcel> Export(long? version, string[]? variables);

    [Alias("delete"), ResponseTimeout("00:05:00")]
    Task Delete();

    [Alias("track")]
    Task Track(string name, Envelope<TrackedModel> model);

    [Alias("untrack")]
    Task Untrack(string name);

    /// <param name="name">The model.</param>
    /// <param name="after">The last sequence number not wanted; null for the latest result alone.</param>
    /// <param name="limit">The most results to give.</param>
    /// <param name="wait">Whether to wait a moment if there are none.</param>
    [Alias("results")]
    Task<ModelPage> Results(string name, long? after, int limit, bool wait);

    /// <summary>Starts on any model that is behind, and returns at once.</summary>
    /// <returns>Whether all were up to date.</returns>
    [Alias("wake")]
    Task<bool> Wake();
}
