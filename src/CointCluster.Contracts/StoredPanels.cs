namespace CointCluster.Contracts;

/// <summary>The acknowledgement of a batch, which is then durable.</summary>
/// <param name="Version">The version that the batch made.</param>
/// <param name="Observations">The values in the batch.</param>
/// <param name="Warnings">What was passed over, and any units or variables that are new to the panel.</param>
public sealed record AppendReceipt(long Version, long Observations, IReadOnlyList<string> Warnings);

/// <summary>A stored panel in a list.</summary>
/// <param name="Name">The panel's name.</param>
/// <param name="Version">How many batches the panel has taken.</param>
public sealed record PanelSummary(string Name, long Version);

/// <summary>A stored panel at its latest version.</summary>
/// <param name="Name">The panel's name.</param>
/// <param name="Version">How many batches the panel has taken.</param>
/// <param name="Contents">What the panel holds.</param>
/// <param name="Models">The names of the panel's tracked models.</param>
public sealed record PanelDescription(string Name, long Version, Inspection Contents, IReadOnlyList<string> Models);
