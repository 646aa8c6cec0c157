using System.Diagnostics.CodeAnalysis;
using CointCluster.Contracts;
using CointCluster.Storage;

namespace CointCluster.Grains.Models;

/// <summary>The bootstrap of one point estimate. It has its own copy of the sample, and runs to its end while newer versions are estimated.</summary>
[SuppressMessage("Design", "CA1001", Justification = "Its source has no timer, and the work may outlast its owner.")]
internal sealed class ModelBootstrap
{
    private readonly CancellationTokenSource _dropped = new();

    /// <param name="model">The model, as it stands with that point estimate.</param>
    /// <param name="outcome">What to publish beside the result.</param>
    /// <param name="run">Gives the complete result.</param>
    public ModelBootstrap(ModelRow model, ModelOutcome outcome, Func<CancellationToken, Task<EstimationResult>> run)
    {
        Model = model;
        Outcome = outcome;
        Result = run(_dropped.Token);
        Result.Ignore();
    }

    public ModelRow Model { get; }

    public ModelOutcome Outcome { get; }

    public Task<EstimationResult> Result { get; }

    public void Drop() => _dropped.Cancel();
}
