using System.Collections.Concurrent;
using CointCluster.Contracts;
using CointCluster.Core.Numerics;
using CointCluster.Core.Replication;
using CointCluster.Data;
using Orleans.Runtime.Placement;

namespace CointCluster.Grains;

/// <summary>Worker grains on every core of every silo that is active when the replications start.</summary>
internal sealed class GrainWorkforce(IGrainFactory grains, IClusterMembershipService membership, Guid id) : IWorkforce, IDisposable
{
    private readonly ConcurrentBag<RemoteWorker> _hired = [];

    public IReadOnlyList<IChunkWorker> Hire(ReplicationJob job, Matrix panel, int? threads)
    {
        var silos = membership.CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active);
        var (request, parts) = (Envelope.Of(job), MatrixPart.Split(panel).ToList());
        var teams = Task.WhenAll(silos.Select(member => HireOn(member.SiloAddress, request, parts, threads))).GetAwaiter().GetResult();
        return teams.SelectMany(team => team).ToList() is { Count: > 0 } workers ? workers : throw Outage.StateLost();
    }

    public void Dispose()
    {
        foreach (var worker in _hired)
            worker.Release().Ignore();
    }

    private async Task<IChunkWorker[]> HireOn(SiloAddress silo, Envelope<ReplicationJob> job, List<MatrixPart> panel, int? threads)
    {
        // The hint lasts for the calls that this method starts.
        RequestContext.Set(IPlacementDirector.PlacementHintKey, silo);
        IWorkerGrain Worker(int slot) => grains.GetGrain<IWorkerGrain>($"{id:N}/{silo.ToParsableString()}/{slot}");
        try
        {
            var workers = Enumerable.Range(0, threads ?? await Worker(0).Cores()).Select(slot => new RemoteWorker(Worker(slot), job, panel)).ToList();
            workers.ForEach(_hired.Add);
            return [.. workers];
        }
        catch (Exception error) when (Outage.Caused(error))
        {
            return [];
        }
    }

    /// <summary>Sets its grain up in the background, so that a slow silo holds up no other.</summary>
    private sealed class RemoteWorker(IWorkerGrain grain, Envelope<ReplicationJob> job, List<MatrixPart> panel) : IChunkWorker
    {
        private readonly Task _ready = Prepare(grain, job, panel);

        public async Task<Chunk> RunAsync(int first, int count, CancellationToken cancellation)
        {
            try
            {
                await _ready;
                cancellation.ThrowIfCancellationRequested();
                var reply = await grain.Run(first, count);
                return new Chunk(ArrowMatrix.ToMatrix(reply.Draws), reply.FirstFailure);
            }
            catch (Exception) when (!cancellation.IsCancellationRequested)
            {
                Telemetry.LostChunks.Add(1);
                throw;
            }
        }

        public async Task Release()
        {
            await Outage.Tolerate(_ready);
            await grain.Release();
        }

        private static async Task Prepare(IWorkerGrain grain, Envelope<ReplicationJob> job, List<MatrixPart> panel)
        {
            foreach (var part in panel)
                await grain.PutPanel(part);
            await grain.Assign(job);
        }
    }
}
