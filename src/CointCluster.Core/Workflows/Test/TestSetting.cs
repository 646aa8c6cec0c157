using CointCluster.Core.Replication;
using CointCluster.Core.Tests;

namespace CointCluster.Core.Workflows;

/// <summary>What all tests of one question have in common.</summary>
internal sealed record TestSetting(string[] Units, TestOptions Options, UnitNulls UnitNulls, PanelNulls PanelNulls, RunContext Context, List<string> Warnings)
{
    /// <summary>The periods' labels.</summary>
    public required string[] Periods { get; init; }

    /// <summary>What a rejection says in place of its usual finding, if the data speak against that.</summary>
    public string? IfRejected { get; init; }

    /// <summary>Whether some variable plainly drifts, and the options do not say so.</summary>
    public bool DriftNoticed { get; init; }

    /// <summary>Draws of independent units like the sample's, for a null that depends on the data. With none, the plain null stands in.</summary>
    public int FittedDraws { get; init; }

    public Hypothesis Qualified(Hypothesis hypothesis) => hypothesis with { IfRejected = IfRejected ?? hypothesis.IfRejected };
}
