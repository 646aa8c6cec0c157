using CointCluster.Contracts;
using CointCluster.Contracts.Stored;
using CointCluster.Storage;
using Microsoft.Extensions.Logging;

namespace CointCluster.Grains.Models;

/// <summary>Stores one model's results, through any outage of the database, and tells its panel.</summary>
internal sealed class ModelPublisher(ModelKey key, ModelStore models, IPanelGrain panel, ILogger log)
{
    /// <summary>Adds a result as the model's latest.</summary>
    public async Task Publish(ModelRow model, Publication publication, ModelOutcome outcome, CancellationToken cancellation)
    {
        var content = StoredForm.Write(outcome);
        if (!await Store(() => models.Publish(model, publication, content), cancellation))
            return;
        panel.Published(outcome.Error is null ? model.DataVersion : publication.Version, publication.Version).Ignore();
        await Trim(model, cancellation);
    }

    /// <summary>Completes a result that is no longer the latest.</summary>
    public async Task Complete(ModelRow then, ModelOutcome outcome, CancellationToken cancellation)
    {
        var content = StoredForm.Write(outcome);
        if (await Store(() => models.Complete(then, content), cancellation))
            await Trim(then, cancellation);
    }

    /// <summary>Publishes a failure. The version's point estimate stays, if it has one.</summary>
    public async Task Fail(ModelRow model, Publication publication, ModelOutcome outcome, string reason, CancellationToken cancellation)
    {
        Report(publication.Version, reason);
        var point = (model.DataVersion == publication.Version ? await Last(model) : null) ?? outcome;
        await Publish(model, publication, point with { Error = reason }, cancellation);
    }

    /// <summary>The model's latest result, under this definition or an earlier one; null if it has none.</summary>
    public async Task<ModelOutcome?> Last(ModelRow model) =>
        await models.Results(model.Id, model.Sequence - 1, 1) is [var row] ? StoredForm.ReadOutcome(row.Content, row.Original) : null;

    public void Report(long version, string reason)
    {
        Telemetry.Failed(Telemetry.Work.Model);
        log.ModelFailed(key.Panel, key.Name, version, reason);
    }

    private async Task Trim(ModelRow model, CancellationToken cancellation)
    {
        if (StoredForm.ReadDefinition(model.Definition).Keep is not { } keep)
            return;
        while (await Store(() => models.Trim(model.Id, keep), cancellation))
            cancellation.ThrowIfCancellationRequested();
    }

    private Task<bool> Store(Func<Task<bool>> write, CancellationToken cancellation) =>
        Backoff.Store(write, error => log.NotStored(error.Message), cancellation);
}
