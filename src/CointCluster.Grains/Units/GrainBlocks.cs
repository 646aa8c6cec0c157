using CointCluster.Contracts;
using CointCluster.Core.Blocks;

namespace CointCluster.Grains.Units;

/// <summary>One sample's blocks in unit grains. It blocks, and so belongs on the coordinator's own thread.</summary>
/// <remarks>A grain gets its series with its first task, unless it has them already.</remarks>
internal sealed class GrainBlocks : UnitBlocks
{
    private const int MostSharedCells = 20_000;

    private readonly Guid _run = Guid.NewGuid();
    private readonly UnitGrains _grains;
    private readonly string _holder;
    private readonly PanelSample? _sample;
    private readonly ReplyCache? _cache;
    private readonly CancellationToken _cancellation;
    private readonly string?[] _digests;
    private readonly bool[] _opened;

    /// <summary>The blocks of a sample that is in this process.</summary>
    /// <param name="cache">Null for an estimate that no other will follow.</param>
    /// <param name="cancellation">Stops the wait.</param>
    public GrainBlocks(UnitGrains grains, string holder, int[][] members, PanelSample? sample, ReplyCache? cache, CancellationToken cancellation)
        : base(members)
    {
        _grains = grains;
        _holder = holder;
        _sample = sample;
        _cache = cache;
        _cancellation = cancellation;
        _digests = new string?[members.Length];
        _opened = new bool[members.Length];
    }

    /// <summary>The blocks of a sample that the grains have made themselves, with these digests.</summary>
    public GrainBlocks(UnitGrains grains, string holder, int[][] members, string[] digests, ReplyCache cache, CancellationToken cancellation)
        : this(grains, holder, members, sample: null, cache, cancellation) => _digests = digests;

    /// <summary>Frees the grains that these blocks have used.</summary>
    public void Release()
    {
        foreach (var block in Enumerable.Range(0, _opened.Length).Where(block => _opened[block]))
            _grains[block].Release().Ignore();
    }

    /// <remarks>A large matrix that all blocks share goes to each silo once.</remarks>
    protected override BlockReply[] Run((int Block, BlockCall Call)[] calls)
    {
        var (task, shared, _) = calls[0].Call;
        var isCopied = !task.IsRepeatable && (long)shared.Rows * shared.Columns > MostSharedCells && calls.All(call => call.Call.Shared.IsSameAs(shared));
        var copies = new SiloCopies(_grains.Factory, Guid.NewGuid());
        var digest = isCopied ? new Digest().AddNumbers(shared).ToString() : "";
        Task<SiloCopy>? CopyFor(int block) => isCopied && _grains.Home(block) is { } silo ? copies.Provide(silo, shared, digest) : null;
        try
        {
            return Task.WhenAll(calls.Select(call => Recall(call.Block, call.Call, CopyFor(call.Block)))).WaitAsync(_cancellation).GetAwaiter().GetResult();
        }
        finally
        {
            copies.Release();
        }
    }

    private Task<BlockReply> Recall(int block, BlockCall call, Task<SiloCopy>? copy)
    {
        if (_cache is null || !call.Task.IsRepeatable)
            return Ask(block, call, copy);
        var key = new Digest().Add(DigestOf(block)).Add(call.Task).AddNumbers(call.Shared).AddNumbers(call.ByUnit).ToString();
        return _cache.Get(block, call.Task is MeasureTask measure ? measure : call.Task.GetType(), key, () => Ask(block, call, copy));
    }

    /// <summary>Leaves out what the grain should have, and sends it after all if it has not.</summary>
    private async Task<BlockReply> Ask(int block, BlockCall call, Task<SiloCopy>? copy)
    {
        var digest = DigestOf(block);
        var opens = !_opened[block];
        _opened[block] = true;
        if (opens)
            Silos.Prefer(_grains.Home(block));

        async Task<BlockAnswer?> Send(PanelSample? sample, SiloCopy? sharedCopy)
        {
            var series = sample is null ? null : await Pack(Cut(sample, Members[block]));
            var shared = await Cargo.Pack(sharedCopy is null ? call.Shared : default, _grains.Factory);
            var byUnit = await Cargo.Pack(call.ByUnit, _grains.Factory);
            _cancellation.ThrowIfCancellationRequested();
            var request = new BlockRequest(_holder, _run, opens, digest, series, Envelope.Of(call.Task), shared, byUnit, sharedCopy);
            return await _grains.Call(block, grain => grain.Run(request));
        }

        var sample = opens ? _sample : null;
        var mayHaveIt = sample is null || _cache?.Samples.GetValueOrDefault(block) == digest;
        var answer = mayHaveIt ? await Send(null, copy is null ? null : await copy) : null;
        if (sample is not null || copy is not null)
            answer ??= await Send(sample, null);
        _cache?.Samples[block] = digest;
        return await (answer ?? throw Outage.StateLost()).Open(_grains.Factory);
    }

    private async Task<BlockSample> Pack(PanelSample own) => new(Envelope.Of(own.Shape), await Cargo.Pack(own.Values, _grains.Factory));

    private string DigestOf(int block)
    {
        if (_digests[block] is { } known)
            return known;
        if (_cache is null || _sample is null)
            return "";
        var digest = new Digest().Add(_sample.Shape with { Coverage = null });
        foreach (var unit in Members[block])
            digest.AddNumbers(_sample.Unit(unit));
        return _digests[block] = digest.ToString();
    }
}
