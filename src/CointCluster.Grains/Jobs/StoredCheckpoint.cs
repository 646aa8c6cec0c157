using System.Diagnostics;
using CointCluster.Core.Replication;
using CointCluster.Data;
using CointCluster.Storage;

namespace CointCluster.Grains.Jobs;

/// <summary>Saves a job's merged chunks and its progress about once a second. It blocks, and so belongs on the job's own thread.</summary>
internal sealed class StoredCheckpoint(JobStore jobs, string id, long mostBytes) : ICheckpoint, IProgress<ReplicationProgress>
{
    /// <summary>Changes whenever Core's code does.</summary>
    public static readonly string Build = typeof(Job).Module.ModuleVersionId.ToString("N");

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private readonly List<JobPart> _waiting = [];
    private long _run = -1, _bytes, _written;

    public IEnumerable<(int First, Chunk Chunk)> Resume()
    {
        _waiting.Clear();
        (_run, _bytes, _written) = (_run + 1, 0, 0);
        for (var from = 0L; jobs.Parts(id, _run, from).GetAwaiter().GetResult() is [.., var last] parts; from = last.Position + 1)
        {
            foreach (var part in parts)
            {
                _bytes += part.Content.Length;
                yield return ((int)part.Position, new Chunk(ArrowMatrix.FromBytes(part.Content), part.Failure));
            }
        }
    }

    public void Save(int first, Chunk chunk)
    {
        if (_bytes > mostBytes)
            return;
        _waiting.Add(new JobPart(first, chunk.FirstFailure, ArrowMatrix.ToBytes(chunk.Draws)));
        _bytes += _waiting[^1].Content.Length;
    }

    public void Report(ReplicationProgress value)
    {
        if (_written != 0 && Stopwatch.GetElapsedTime(_written) < Interval)
            return;

        // The store is how a cancellation reaches an activation that the scheduler's call did not.
        if (!jobs.Checkpoint(id, Build, _run, _waiting, value.Done, value.Total).GetAwaiter().GetResult())
            throw new OperationCanceledException("The job is no longer running here.");
        _waiting.Clear();
        _written = Stopwatch.GetTimestamp();
    }
}
