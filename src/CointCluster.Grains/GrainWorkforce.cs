using System.Collections.Concurrent;
using CointCluster.Contracts;
using CointCluster.Core.Numerics;
using CointCluster.Core.Replication;
using CointCluster.Data;

namespace CointCluster.Grains;

/// <summary>Worker grains on every core of every active silo, those that join later included.</summary>
internal sealed class GrainWorkforce(IGrainFactory grains, IClusterMembershipService membership, Guid id, ChunkPool pool, CancellationToken cancellation)
    : IWorkforce, IDisposable
{
    private readonly SiloCopies _copies = new(grains, id);
    private Crew? _crew;

    public IReadOnlyList<IChunkWorker> Hire(ReplicationJob job, Matrix panel, int? threads)
    {
        _crew?.Release();
        var digest = new Digest().AddNumbers(panel).ToString();
        var envelope = Envelope.Of(job);
        Func<IWorkerGrain, Task> SetUpOn(SiloAddress silo)
        {
            var copy = job.NeedsPanel ? _copies.Provide(silo, panel, digest) : null;
            return async worker => await worker.Assign(envelope, pool, copy is null ? null : await copy);
        }

        _crew = new Crew(grains, $"{id:N}/{Guid.NewGuid():N}", SetUpOn, threads);
        var hiring = _crew.Recruit(membership);

        // A silo that is slow to answer may be dead, and joins later if it is not.
        Task.WhenAll(hiring).Wait(TimeSpan.FromSeconds(1), cancellation);
        while (hiring.FindAll(team => !team.IsCompleted) is { Count: > 0 } slow && _crew.Ready.IsEmpty)
            Task.WaitAny([.. slow], cancellation);
        return Reinforce() is { Count: > 0 } workers ? workers : throw Outage.StateLost();
    }

    public IReadOnlyList<IChunkWorker> Reinforce()
    {
        _crew?.Recruit(membership);
        List<IChunkWorker> workers = [];
        while (_crew is not null && _crew.Ready.TryDequeue(out var team))
            workers.AddRange(team);
        return workers;
    }

    public void Dispose()
    {
        _crew?.Release();
        _copies.Release();
    }

    /// <summary>The workers of one run of replications.</summary>
    private sealed class Crew(IGrainFactory grains, string name, Func<SiloAddress, Func<IWorkerGrain, Task>> setUpOn, int? threads)
    {
        private readonly Dictionary<SiloAddress, Task<RemoteWorker[]>> _teams = [];

        public ConcurrentQueue<RemoteWorker[]> Ready { get; } = [];

        /// <summary>Starts to hire on the silos not yet asked.</summary>
        public List<Task> Recruit(IClusterMembershipService membership) =>
        [
            .. from member in membership.CurrentSnapshot.Members.Values
               where member.Status == SiloStatus.Active && !_teams.ContainsKey(member.SiloAddress)
               select _teams[member.SiloAddress] = HireOn(member.SiloAddress),
        ];

        public void Release()
        {
            static async Task Dismiss(Task<RemoteWorker[]> team) => await Task.WhenAll((await team).Select(worker => worker.Release()));
            foreach (var team in _teams.Values)
                Dismiss(team).Ignore();
        }

        private async Task<RemoteWorker[]> HireOn(SiloAddress silo)
        {
            Silos.Prefer(silo);
            var setUp = setUpOn(silo);
            IWorkerGrain Worker(int slot) => grains.GetGrain<IWorkerGrain>($"{name}/{silo.ToParsableString()}/{slot}");
            try
            {
                RemoteWorker[] team =
                [
                    .. Enumerable.Range(0, threads ?? await Worker(0).Cores()).Select(slot => new RemoteWorker(Worker(slot), setUp(Worker(slot)))),
                ];
                Ready.Enqueue(team);
                return team;
            }
            catch (Exception error) when (Outage.Caused(error))
            {
                return [];
            }
        }
    }

    /// <summary>A worker whose grain is set up in the background, so that a slow silo holds up no other.</summary>
    private sealed class RemoteWorker(IWorkerGrain grain, Task ready) : IChunkWorker
    {
        public async Task<Chunk> RunAsync(int first, int count, CancellationToken cancellation)
        {
            try
            {
                await ready;
                cancellation.ThrowIfCancellationRequested();
                var reply = await grain.Run(first, count);
                return new Chunk(ArrowMatrix.ToMatrix(reply.Draws), reply.FirstFailure);
            }
            catch (Exception) when (!cancellation.IsCancellationRequested)
            {
                Telemetry.Retried(Telemetry.Work.Chunk);
                throw;
            }
        }

        public async Task Release()
        {
            await Outage.Tolerate(ready);
            await grain.Release();
        }
    }
}
