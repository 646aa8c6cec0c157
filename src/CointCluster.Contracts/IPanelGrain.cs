using CointCluster.Data.Stored;

namespace CointCluster.Contracts;

/// <summary>What comes with a batch's rows.</summary>
internal sealed record BatchNote(string Key, bool Withdraw, Dictionary<string, string> TextColumns, List<string> Warnings);

/// <summary>What one estimation of a tracked model gave.</summary>
internal sealed record ModelOutcome(string Formula, EstimationResult? Result, string? Error, string[] Awaiting, TrackedAlarm? Watched = null);

/// <summary>A monitored model's alarm, with what the next version needs in order to carry it on.</summary>
/// <param name="Alarm">The alarm as it stands.</param>
/// <param name="Subject">A digest of what is watched. Another definition with the same one keeps the alarm's history.</param>
/// <param name="Calibration">A digest of all that the threshold follows from; empty if there is none.</param>
internal sealed record TrackedAlarm(Alarm Alarm, string Subject, string Calibration);

/// <summary>One version of a stored panel, which its unit grains keep for a holder.</summary>
/// <param name="Id">The panel's.</param>
/// <param name="Outline">The names of the version's units, periods and variables.</param>
/// <param name="Pin">What to ask the grains for.</param>
/// <param name="Surveys">One for each grain.</param>
internal sealed record PinnedPanel(string Id, PanelOutline Outline, Pin Pin, BlockSurvey[] Surveys);

/// <summary>One published <see cref="ModelOutcome"/>, packed; and the one whose estimate it repeats, if any.</summary>
[GenerateSerializer, Immutable, Alias("model-entry")]
internal sealed record ModelEntry(
    [property: Id(0)] long Sequence,
    [property: Id(1)] long DataVersion,
    [property: Id(2)] bool Settled,
    [property: Id(3)] Parcel Outcome,
    [property: Id(4)] Parcel? Original);

/// <summary>A model's standing, and some of its results.</summary>
/// <param name="Id">Tells a model from an earlier one of its name.</param>
/// <param name="Formula">The formula of the model's present definition.</param>
/// <param name="PanelVersion">The panel's latest version.</param>
/// <param name="Sequence">The number of the model's latest publication.</param>
/// <param name="Pending">Whether the present definition has no result yet.</param>
/// <param name="Entries">Oldest first.</param>
/// <param name="Inference">The sequence of the model's newest complete result, or 0.</param>
/// <param name="InferenceVersion">The version that the newest complete result saw.</param>
[GenerateSerializer, Immutable, Alias("model-page")]
internal sealed record ModelPage(
    [property: Id(0)] string Id,
    [property: Id(1)] string Formula,
    [property: Id(2)] long PanelVersion,
    [property: Id(3)] long Sequence,
    [property: Id(4)] bool Pending,
    [property: Id(5)] ModelEntry[] Entries,
    [property: Id(6)] long Inference,
    [property: Id(7)] long InferenceVersion);

/// <summary>Takes one stored panel's batches, deals them out to its unit grains, and wakes its models. The key is the panel's name.</summary>
[Alias("panel")]
internal interface IPanelGrain : IGrainWithStringKey
{
    /// <summary>Stores a batch, given as an Arrow stream, and returns once the batch is durable.</summary>
    [Alias("append"), ResponseTimeout("00:05:00")]
    Task<Envelope<AppendReceipt>> Append(Parcel rows, Envelope<BatchNote> note);

    /// <summary>Whether the grain is still working on a batch with a given key.</summary>
    [Alias("is-appending")]
    Task<bool> IsAppending(string key);

    [Alias("describe"), ResponseTimeout("00:05:00")]
    Task<Envelope<PanelDescription>> Describe();

    /// <summary>An Arrow stream of the values at a version, or the latest; of some variables, or all.</summary>
    [Alias("export"), ResponseTimeout("00:05:00")]
    Task<Parcel> Export(long? version, string[]? variables);

    [Alias("delete"), ResponseTimeout("00:05:00")]
    Task Delete();

    [Alias("track")]
    Task Track(string name, Envelope<TrackedModel> model);

    [Alias("untrack"), ResponseTimeout("00:05:00")]
    Task Untrack(string name);

    /// <param name="name">The model.</param>
    /// <param name="after">The last sequence number not wanted; null for the latest result alone.</param>
    /// <param name="limit">The most results to give.</param>
    /// <param name="wait">Whether to wait a moment if there are none.</param>
    [Alias("results")]
    Task<ModelPage> Results(string name, long? after, int limit, bool wait);

    /// <summary>Brings the unit grains to the latest version, and has them keep it for a model.</summary>
    /// <returns>Null while the work goes on; ask again with the same request. A grain that must move waits for its calls, and appends wait for it.</returns>
    [Alias("pin")]
    Task<Envelope<PinnedPanel>?> Pin(string model, Guid request, string[] columns);

    /// <summary>Tells of a model's new result, with the versions that it is the first to include.</summary>
    [Alias("published")]
    Task Published(long after, long upTo);

    /// <summary>Starts on any model that is behind and on a snapshot that is due, and returns at once.</summary>
    /// <returns>Whether there was nothing left to do.</returns>
    [Alias("wake")]
    Task<bool> Wake();
}
