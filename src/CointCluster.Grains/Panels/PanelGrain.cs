using System.Diagnostics;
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
internal sealed class PanelGrain(IClusterMembershipService membership, ILogger<PanelGrain> log) : ServiceGrain, IPanelGrain
{
    /// <summary>A reader that finds a model behind wakes it, in case its grain was lost, but no more often than this.</summary>
    private static readonly TimeSpan Rewake = TimeSpan.FromSeconds(1);

    private readonly Signal _published = new();
    private readonly Arrivals _arrivals = new();
    private readonly List<string> _appending = [];
    private readonly Dictionary<string, (Guid Request, Task<PinnedPanel> Work)> _pinning = [];
    private Task _snapshot = Task.CompletedTask;
    private long _woken;

    private string Name => field ??= this.GetPrimaryKeyString();

    private Appender Appender => field ??= new Appender(Store, Name);

    private Dealer Dealer => field ??= new Dealer(Store, Appender, GrainFactory, membership);

    private ModelStore Models => field ??= Store.Models;

    public async Task<Envelope<AppendReceipt>> Append(Parcel rows, Envelope<BatchNote> note)
    {
        var (appender, batch) = (Appender, note.Value);
        _appending.Add(batch.Key);
        try
        {
            var bytes = await rows.Open(GrainFactory);
            var receipt = await Task.Run(() => appender.Append(bytes, batch));
            Telemetry.Observations.Add(receipt.Observations);
            Telemetry.ArrowBytes.Add(bytes.Length);
            _arrivals.Note(receipt.Version);
            Wake().Ignore();
            return Envelope.Of(receipt);
        }
        finally
        {
            _appending.Remove(batch.Key);
        }
    }

    public Task<bool> IsAppending(string key) => Task.FromResult(_appending.Contains(key));

    public async Task<Envelope<PanelDescription>> Describe()
    {
        var ((version, data), models) = (await Read(null, null), await ListModels());
        var contents = await Task.Run(() => Inspector.Inspect(data));
        return Envelope.Of(new PanelDescription(Name, version, contents, [.. models.Select(model => model.Name).Order(StringComparer.Ordinal)]));
    }

    public async Task<Parcel> Export(long? version, string[]? variables)
    {
        var (read, data) = await Read(version, variables);
        ModelOptions.Require(data.Rows > 0, $"Every value of the panel '{Name}' is withdrawn in version {read}. Append some, or name another version.");
        return await Parcel.Send(await Task.Run(data.ToArrow), GrainFactory);
    }

    public async Task Delete()
    {
        var (panels, name, models, grains) = (Store.Panels, Name, await ListModels(), await Task.Run(Dealer.Current));
        if (!await Task.Run(() => panels.Delete(name)))
            throw LogFollower.Missing(name);
        models.ForEach(model => GrainOf(model).Stop().Ignore());
        grains.Tell(grain => grain.Release());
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
        var model = await Find(name);
        await Task.Run(() => models.Delete(panel, name));
        GrainOf(model).Stop().Ignore();
        _pinning.Remove(model.Id);
        _published.Raise();
        (await Task.Run(Dealer.Current)).Tell(grain => grain.Forget(model.Id, forGood: true));
    }

    public async Task<ModelPage> Results(string name, long? after, int limit, bool wait)
    {
        var (models, next, model) = (Models, _published.Next, await Find(name));
        if (IsBehind(model) && Stopwatch.GetElapsedTime(_woken) > Rewake)
            Wake().Ignore();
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
        {
            var original = row.Original is null ? null : await Parcel.Send(row.Original, GrainFactory);
            entries.Add(new ModelEntry(row.Sequence, row.DataVersion, row.Settled != 0, await Parcel.Send(row.Content, GrainFactory), original));
        }

        var formula = StoredForm.ReadDefinition(model.Definition).Formula;
        return new ModelPage(
            model.Id, formula, model.PanelVersion, model.Sequence, model.DataVersion == 0, [.. entries], model.Inference, model.InferenceVersion);
    }

    public async Task<Envelope<PinnedPanel>?> Pin(string model, Guid request, string[] columns)
    {
        var (dealer, ending) = (Dealer, Ending);
        DelayDeactivation(Contracts.Pin.Life);
        if (!_pinning.TryGetValue(model, out var pinning) || pinning.Request != request)
        {
            _pinning[model] = pinning = (request, Task.Run(async () => (await dealer.Pin(model, columns, ending)).Panel));
            pinning.Work.Ignore();
        }

        await Signal.Await(pinning.Work, ending);
        if (!pinning.Work.IsCompleted)
            return null;
        _pinning.Remove(model);
        return Envelope.Of(await pinning.Work);
    }

    public Task Published(long after, long upTo)
    {
        _arrivals.Estimated(after, upTo);
        _published.Raise();
        return Task.CompletedTask;
    }

    public async Task<bool> Wake()
    {
        _woken = Stopwatch.GetTimestamp();
        var models = await ListModels();
        foreach (var (number, model) in models.OrderBy(model => model.Name, StringComparer.Ordinal).Index().Where(model => IsBehind(model.Item)))
            WakeModel(model, number).Ignore();
        if (_snapshot.IsCompleted && Appender.IsSnapshotDue)
            _snapshot = WriteSnapshot();
        return _snapshot.IsCompleted && !models.Exists(IsBehind);
    }

    private static bool IsBehind(ModelRow model) => model.DataVersion < model.PanelVersion || model.Settled == 0;

    private IModelGrain GrainOf(ModelRow model) => GrainFactory.GetGrain<IModelGrain>(model.Id);

    /// <summary>The panel's models take the silos in turn.</summary>
    private async Task WakeModel(ModelRow model, int number)
    {
        Silos.Prefer(membership.Active().Home(model.Panel, number));
        await GrainOf(model).Wake(Name, model.Name, _arrivals.Cause);
    }

    private async Task WriteSnapshot()
    {
        var (writer, ending) = (new SnapshotWriter(Store.Snapshots, Appender, Dealer), Ending);
        try
        {
            await Task.Run(() => writer.Write(ending), ending);
        }
        catch (Exception error) when (!ending.IsCancellationRequested)
        {
            log.SnapshotFailed(Name, error.Message);
        }
    }

    /// <param name="version">Null for the latest.</param>
    /// <param name="variables">Null for all.</param>
    private Task<(long Version, Observations Data)> Read(long? version, string[]? variables)
    {
        var (store, name) = (Store, Name);
        return Task.Run(async () =>
        {
            var panel = await store.Panels.Find(name) ?? throw LogFollower.Missing(name);
            return (version ?? panel.Version, await LogFollower.Export(store, panel, version ?? panel.Version, variables));
        });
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
            ? LogFollower.Missing(panel)
            : new ClusterException(ClusterFault.NotFound, $"The panel '{panel}' has no model '{name}'. Check the name, or track one.")));
    }
}
