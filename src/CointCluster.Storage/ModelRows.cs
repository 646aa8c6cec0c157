namespace CointCluster.Storage;

/// <summary>A tracked model, and how far it has come.</summary>
/// <param name="Id">A model that is deleted and made again has another.</param>
/// <param name="Name">The model's name within the panel.</param>
/// <param name="Revision">Counts the model's definitions.</param>
/// <param name="Sequence">Counts the model's publications.</param>
/// <param name="DataVersion">What this definition's latest result saw; 0 if it has none.</param>
/// <param name="Settled">1 if no bootstrap is to follow the latest result.</param>
/// <param name="Sample">A digest of what the latest result was estimated from; empty if that is not known.</param>
/// <param name="Definition">The options.</param>
/// <param name="Panel">The panel's id.</param>
/// <param name="PanelVersion">The panel's latest version.</param>
/// <param name="Inference">The sequence of this definition's newest complete result; 0 if none has been published in this format.</param>
/// <param name="InferenceVersion">The version that the newest complete result saw.</param>
internal sealed record ModelRow(
    string Id, string Name, long Revision, long Sequence, long DataVersion, long Settled, string Sample, byte[] Definition, string Panel, long PanelVersion,
    long Inference, long InferenceVersion);

/// <summary>How far a model has come, under the names of its panel and itself.</summary>
internal sealed record ModelStanding(string Id, string Panel, string Name, long Sequence, long DataVersion, long PanelVersion, long Inference);

/// <summary>A publication. One that repeats an earlier estimate does not hold it again, and comes with the content of that original.</summary>
internal sealed record ResultRow(long Sequence, long Revision, long DataVersion, long Settled, byte[] Content, byte[]? Original);

/// <summary>How far a publication got.</summary>
internal enum Progress
{
    /// <summary>A bootstrap is to follow.</summary>
    PointEstimate,
    Complete,
    Failed,

    /// <summary>The version was not tried, since its estimate has been started too often without an end.</summary>
    Barred,
}

/// <summary>What a model has made of one version.</summary>
/// <param name="Version">The panel's version.</param>
/// <param name="Progress">How far the publication got.</param>
/// <param name="Sample">As in <see cref="ModelRow"/>.</param>
/// <param name="Repeats">Whether the estimate is that of the model's last publication.</param>
internal sealed record Publication(long Version, Progress Progress, string Sample = "", bool Repeats = false);
