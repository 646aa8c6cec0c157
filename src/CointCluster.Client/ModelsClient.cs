using System.Runtime.CompilerServices;
using CointCluster.Contracts;
using CointCluster.Contracts.Stored;

namespace CointCluster.Client;

/// <summary>Models that are estimated again with each version of their panel.</summary>
public sealed class ModelsClient
{
    internal const int LargestPage = 1_000;

    private readonly Caller _caller;

    internal ModelsClient(Caller caller) => _caller = caller;

    /// <summary>Starts to track a model, or redefines it. The model's past results stay.</summary>
    /// <exception cref="InvalidInputException">The formula or the options are at fault. Trouble with the data shows in the model's state instead.</exception>
    public Task TrackAsync(string panel, string name, TrackedModel model, CancellationToken cancellation = default)
    {
        var grain = _caller.Panel(panel);
        Caller.Checked(name, "model");
        model.Validate();
        return Caller.Persist(() => grain.Track(name, Envelope.Of(model)), cancellation);
    }

    /// <summary>A model's latest result.</summary>
    public async Task<ModelState> GetAsync(string panel, string name, CancellationToken cancellation = default) =>
        Latest(await Read(panel, name, null, 1, wait: false, Caller.Brief, cancellation).ConfigureAwait(false));

    /// <summary>A model's newest complete result, which under a steady stream lags behind the latest version; null if there is none yet.</summary>
    public async Task<ModelState?> GetInferenceAsync(string panel, string name, CancellationToken cancellation = default)
    {
        var (page, states) = await Read(panel, name, null, 1, wait: false, Caller.Brief, cancellation).ConfigureAwait(false);

        // A model that keeps few results may drop this one between two readings.
        for (var asked = 0L; states is not [{ IsComplete: true }] && page.Inference != 0 && page.Inference != asked;)
        {
            asked = page.Inference;
            (page, states) = await Read(panel, name, asked - 1, 1, wait: false, Caller.Brief, cancellation).ConfigureAwait(false);
        }

        return states is [{ IsComplete: true } complete] && !page.Pending ? complete : null;
    }

    /// <summary>A model's past results, oldest first. A page may be shorter than the limit; an empty one is the end.</summary>
    /// <param name="panel">The panel's name.</param>
    /// <param name="name">The model's.</param>
    /// <param name="after">The <see cref="ModelState.Sequence"/> of the last result already seen.</param>
    /// <param name="limit">From 1 to 1,000.</param>
    /// <param name="cancellation">Stops the wait.</param>
    public async Task<IReadOnlyList<ModelState>> HistoryAsync(
        string panel, string name, long after = 0, int limit = 100, CancellationToken cancellation = default) =>
        (await History(panel, name, after, limit, cancellation).ConfigureAwait(false)).States;

    /// <summary>A model's latest state, or the results after a given one, and then each new result until cancelled.</summary>
    /// <exception cref="ClusterException">The model is not there, or has been deleted.</exception>
    public async IAsyncEnumerable<ModelState> WatchAsync(
        string panel, string name, long? after = null, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        var first = await Read(panel, name, null, 1, wait: false, Caller.Brief, cancellation).ConfigureAwait(false);
        if (after is null || after > first.Page.Sequence)
        {
            yield return Latest(first);
            after = Latest(first).Sequence;
        }

        while (true)
        {
            var (page, states) = await Read(panel, name, after, 16, wait: true, Caller.Long, cancellation).ConfigureAwait(false);
            if (page.Id != first.Page.Id)
                throw new ClusterException(ClusterFault.NotFound, $"The model '{name}' was deleted, and another has its name. Watch it afresh.");
            foreach (var state in states)
            {
                yield return state;
                after = state.Sequence;
            }
        }
    }

    /// <summary>Stops tracking a model, and removes its results.</summary>
    public Task DeleteAsync(string panel, string name, CancellationToken cancellation = default)
    {
        var grain = _caller.Panel(panel);
        return Caller.Remove(() => grain.Untrack(Caller.Checked(name, "model")), cancellation);
    }

    internal Task<(ModelPage Page, List<ModelState> States)> History(string panel, string name, long after, int limit, CancellationToken cancellation) =>
        limit is >= 1 and <= LargestPage ? Read(panel, name, after, limit, wait: false, Caller.Brief, cancellation)
            : throw new InvalidInputException($"`--limit` is {limit}. Give a number from 1 to {LargestPage:N0}.");

    /// <summary>Waits until all of a panel's models have their final results.</summary>
    internal async Task Settle(string panel, CancellationToken cancellation)
    {
        while (!await Caller.Persist(_caller.Panel(panel).Wake, cancellation).ConfigureAwait(false))
            await Task.Delay(50, cancellation).ConfigureAwait(false);
    }

    private static ModelState Latest((ModelPage Page, List<ModelState> States) read) => read switch
    {
        { States: [.., var state], Page.Pending: false } => state.DataVersion < state.PanelVersion ? state with { Status = ModelStatus.Updating } : state,
        _ => new ModelState { Formula = read.Page.Formula, Status = ModelStatus.Pending, Sequence = read.Page.Sequence, PanelVersion = read.Page.PanelVersion },
    };

    private Task<(ModelPage Page, List<ModelState> States)> Read(
        string panel, string name, long? after, int limit, bool wait, TimeSpan patience, CancellationToken cancellation) => Caller.Persist(
        async () =>
        {
            var page = await _caller.Panel(panel).Results(Caller.Checked(name, "model"), after, limit, wait).ConfigureAwait(false);
            List<ModelState> states = [];
            foreach (var entry in page.Entries)
            {
                var original = entry.Original is null ? null : await entry.Original.Open(_caller.Grains).ConfigureAwait(false);
                var outcome = StoredForm.ReadOutcome(await entry.Outcome.Open(_caller.Grains).ConfigureAwait(false), original);
                var isLatest = entry.Sequence == page.Sequence && entry.DataVersion == page.PanelVersion && !page.Pending;
                var isComplete = entry.Settled && outcome.Error is null;
                var isNewestComplete = isComplete && entry.Sequence == page.Sequence && !page.Pending;
                states.Add(new ModelState
                {
                    Formula = outcome.Formula,
                    Status = outcome.Error is not null ? ModelStatus.Failed
                        : entry.Settled ? ModelStatus.Ready
                        : isLatest ? ModelStatus.Bootstrapping
                        : ModelStatus.Superseded,
                    Sequence = entry.Sequence,
                    DataVersion = entry.DataVersion,
                    PanelVersion = page.PanelVersion,
                    InferenceVersion = isNewestComplete ? entry.DataVersion : page.Inference == 0 ? null : page.InferenceVersion,
                    IsComplete = isComplete,
                    Result = outcome.Result,
                    Error = outcome.Error,
                    Awaiting = outcome.Awaiting,
                    Alarm = outcome.Watched?.Alarm,
                });
            }

            return (page, states);
        },
        cancellation,
        patience);
}
