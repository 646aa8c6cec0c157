using CointCluster.Contracts;
using CointCluster.Contracts.Stored;
using CointCluster.Data.Stored;
using CointCluster.Storage;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Placement;

namespace CointCluster.Grains.Panels;

/// <remarks>Storage and computation run off the grain's scheduler, so a long append holds up no other call.</remarks>
[Reentrant, RandomPlacement]
internal sealed class PanelGrain(ILogger<PanelGrain> log) : ServiceGrain, IPanelGrain
{
    private readonly Signal _changed = new(), _published = new();
    private readonly Arrivals _arrivals = new();

    /// <summary>The models being worked on, and whether each must be looked at again afterwards.</summary>
    private readonly Dictionary<string, bool> _busy = [];

    private string Name => field ??= this.GetPrimaryKeyString();

    private PanelCache Cache => field ??= new PanelCache(Store.Panels, Name);

    private ModelStore Models => field ??= Store.Models;

    public async Task<Envelope<AppendReceipt>> Append(Parcel rows, Envelope<BatchNote> note)
    {
        var (cache, bytes) = (Cache, await rows.Open(GrainFactory));
        var receipt = await Task.Run(() => cache.Append(bytes, note.Value));
        Telemetry.Observations.Add(receipt.Observations);
        Telemetry.ArrowBytes.Add(bytes.Length);
        _arrivals.Note(receipt.Version);
        Wake().Ignore();
        return Envelope.Of(receipt);
    }

    public async Task<Envelope<PanelDescription>> Describe()
    {
        var (view, models) = (await Read(null, null), await ListModels());
        var contents = await Task.Run(() => Inspector.Inspect(view.Data));
        return Envelope.Of(new PanelDescription(Name, view.Version, contents, [.. models.Select(model => model.Name).Order(StringComparer.Ordinal)]));
    }

    public async Task<Parcel> Export(long? version, string[]? variables)
    {
        var view = await Read(version, variables);
        ModelOptions.Require(
            view.Data.Rows > 0, $"Every value of the panel '{Name}' is withdrawn in version {view.Version}. Append some, or name another version.");
        return await Parcel.Send(await Task.Run(view.Data.ToArrow), GrainFactory);
    }

    public async Task Delete()
    {
        var (panels, name) = (Store.Panels, Name);
        if (!await Task.Run(() => panels.Delete(name)))
            throw PanelCache.Missing(name);
        _published.Raise();
        DeactivateOnIdle();
    }

    public async Task Track(string name, Envelope<TrackedModel> model)
    {
        var (models, panel) = (Models, Name);
        await Task.Run(() => models.Put(panel, name, StoredForm.Write(model.Value)));
        await Find(name);
        _arrivals.NoteCause();
        await Wake();
    }

    public async Task Untrack(string name)
    {
        var (models, panel) = (Models, Name);
        await Find(name);
        await Task.Run(() => models.Delete(panel, name));
        _changed.Raise();
        _published.Raise();
    }

    public async Task<ModelPage> Results(string name, long? after, int limit, bool wait)
    {
        var (models, next, model) = (Models, _published.Next, await Find(name));
        if (IsBehind(model) && !_busy.ContainsKey(name))
            Keep(name).Ignore();
        if (wait && model.Sequence <= after)
        {
            await Signal.Await(next, Ending);
            model = await Find(name);
        }

        var from = after ?? (model.DataVersion == 0 ? long.MaxValue : model.Sequence - 1);
        var rows = from >= model.Sequence ? [] : await Task.Run(() => models.Results(model.Id, from, limit));

        // A result published since the model was read must not be judged by that reading.
        if (rows is [.., var last] && last.Sequence > model.Sequence)
            model = await Find(name);
        List<ModelEntry> entries = [];
        foreach (var row in rows)
            entries.Add(new ModelEntry(row.Sequence, row.DataVersion, row.Settled != 0, await Parcel.Send(row.Content, GrainFactory)));
        return new ModelPage(
            model.Id, StoredForm.ReadDefinition(model.Definition).Formula, model.PanelVersion, model.Sequence, model.DataVersion == 0, [.. entries]);
    }

    public async Task<bool> Wake()
    {
        _changed.Raise();
        var behind = (await ListModels()).FindAll(IsBehind);
        foreach (var model in behind)
            Keep(model.Name).Ignore();
        return behind.Count == 0;
    }

    private static bool IsBehind(ModelRow model) => model.DataVersion < model.PanelVersion || model.Settled == 0;

    private async Task Keep(string name)
    {
        if (!_busy.TryAdd(name, true))
        {
            _busy[name] = true;
            return;
        }

        try
        {
            var (tracker, ending) = (new ModelTracker(Name, name, Models, Cache, GrainContext, _changed, _published, _arrivals, log), Ending);
            while (_busy[name])
            {
                _busy[name] = false;
                await Task.Run(() => tracker.Run(ending), ending);
            }
        }
        finally
        {
            _busy.Remove(name);
        }
    }

    private Task<PanelView> Read(long? version, string[]? variables)
    {
        var cache = Cache;
        return Task.Run(() => cache.Read(version, variables));
    }

    private Task<List<ModelRow>> ListModels()
    {
        var (models, panel) = (Models, Name);
        return Task.Run(() => models.List(panel));
    }

    private Task<ModelRow> Find(string name)
    {
        var (store, panel) = (Store, Name);
        return Task.Run(async () => await store.Models.Find(panel, name) ?? throw (await store.Panels.Find(panel) is null
            ? PanelCache.Missing(panel)
            : new ClusterException(ClusterFault.NotFound, $"The panel '{panel}' has no model '{name}'. Check the name, or track one.")));
    }
}
