using System.Collections.Concurrent;
using CointCluster.Core.Blocks;

namespace CointCluster.Grains.Units;

/// <summary>What a model's blocks last answered, so that those in which nothing has changed are not asked again.</summary>
/// <remarks>Each reply is kept under a digest of all that it follows from, so a stale one is never used.</remarks>
internal sealed class ReplyCache
{
    private readonly ConcurrentDictionary<(int Block, object Question), (string Key, BlockReply Reply)> _replies = [];

    /// <summary>For each block, the digest of the sample that its grain is thought to have.</summary>
    public ConcurrentDictionary<int, string> Samples { get; } = [];

    /// <param name="block">Who is asked.</param>
    /// <param name="question">Of what. Only the last reply to each is kept.</param>
    /// <param name="ask">Makes the call.</param>
    public async Task<BlockReply> Get(int block, object question, string key, Func<Task<BlockReply>> ask)
    {
        if (_replies.TryGetValue((block, question), out var known) && known.Key == key)
            return known.Reply;
        var reply = await ask();
        _replies[(block, question)] = (key, reply);
        return reply;
    }
}
