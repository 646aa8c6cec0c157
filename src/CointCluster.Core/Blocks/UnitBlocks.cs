namespace CointCluster.Core.Blocks;

/// <summary>The blocks that hold one sample, in this process or in grains. Their parts are always added in their order.</summary>
/// <param name="members">The units of each. One that has none is never called.</param>
internal abstract class UnitBlocks(int[][] members)
{
    /// <summary>Bounds the parts that wait to be added, at 16 MiB unless so few would leave cores idle.</summary>
    private const long MostWaitingCells = 1 << 21;

    private const int FewestAtOnce = 6;

    private readonly int _units = members.Sum(units => units.Length);

    public int[][] Members => members;

    /// <summary>Each block's units with its reply, in order.</summary>
    /// <param name="callOf">Makes the call to a block of these units; null for none.</param>
    /// <param name="partCells">The size of each reply's part, if that may be large.</param>
    public IEnumerable<(int[] Units, BlockReply Reply)> Each(Func<int[], BlockCall?> callOf, long partCells = 1)
    {
        var calls =
            from block in Enumerable.Range(0, members.Length)
            let call = members[block].Length == 0 ? null : callOf(members[block])
            where call is not null
            select (Block: block, Call: call);
        var atOnce = (int)Math.Max(MostWaitingCells / Math.Max(partCells, 1), FewestAtOnce);
        return calls.Chunk(Math.Min(atOnce, members.Length)).SelectMany(wave => wave.Select(call => members[call.Block]).Zip(Run(wave)));
    }

    /// <summary>Gives all blocks one task. The reply has the sum of their parts, and a column for each unit of the sample.</summary>
    /// <param name="byUnit">A column for each unit of the sample, of which a block gets its own.</param>
    public BlockReply All(BlockTask task, Matrix shared = default, Matrix byUnit = default, long partCells = 1)
    {
        Matrix? sum = null, columns = null;
        foreach (var (units, reply) in Each(units => new BlockCall(task, shared, ColumnsOf(byUnit, units)), partCells))
        {
            sum ??= new Matrix(reply.Part.Rows, reply.Part.Columns);
            columns ??= new Matrix(reply.ByUnit.Rows, _units);
            sum.Value.Add(1, reply.Part);
            for (var place = 0; place < reply.ByUnit.Columns; place++)
                reply.ByUnit.Span(place).CopyTo(columns.Value.Span(units[place]));
        }

        return new BlockReply(sum ?? default, columns ?? default);
    }

    /// <summary>Some units' series, side by side.</summary>
    public Matrix Pick(int[] wanted)
    {
        var chosen = wanted.ToHashSet();
        BlockCall? Call(int[] units) => Enumerable.Range(0, units.Length).Where(place => chosen.Contains(units[place])).ToArray() is { Length: > 0 } places
            ? new BlockCall(new PickTask(places))
            : null;

        Dictionary<int, Matrix> series = [];
        foreach (var (units, reply) in Each(Call))
        {
            var picked = Array.FindAll(units, chosen.Contains);
            var width = reply.ByUnit.Columns / picked.Length;
            foreach (var (place, unit) in picked.Index())
                series[unit] = reply.ByUnit.ColumnRange(place * width, width);
        }

        return Algebra.Join(Array.ConvertAll(wanted, unit => series[unit]));
    }

    /// <summary>A block's own copy of its units. Their periods, if they differ, come with each task.</summary>
    public static PanelSample Cut(PanelSample sample, int[] units) =>
        new(sample.Shape with { Units = units.Length, Coverage = null }, Algebra.Join(Array.ConvertAll(units, sample.Unit)));

    /// <summary>Makes these calls at the same time.</summary>
    protected abstract BlockReply[] Run((int Block, BlockCall Call)[] calls);

    private static Matrix ColumnsOf(in Matrix byUnit, int[] units)
    {
        var own = new Matrix(byUnit.Rows, byUnit.Rows == 0 ? 0 : units.Length);
        for (var place = 0; place < own.Columns; place++)
            byUnit.Span(units[place]).CopyTo(own.Span(place));
        return own;
    }
}

/// <summary>Blocks on the threads of this process.</summary>
internal sealed class LocalBlocks(Panel panel, int? threads) : UnitBlocks(Partition.Of(panel.Labels.Units))
{
    private readonly UnitBlock?[] _blocks = new UnitBlock?[Partition.Count(panel.Labels.Units.Length)];

    protected override BlockReply[] Run((int Block, BlockCall Call)[] calls)
    {
        var replies = new BlockReply[calls.Length];
        Cores.For(calls.Length, threads ?? Environment.ProcessorCount, i =>
        {
            var (number, call) = calls[i];
            var block = _blocks[number] ??= new UnitBlock(Cut(panel.Sample, Members[number]));
            replies[i] = call.Task.Run(block, call.Shared, call.ByUnit);
        });
        return replies;
    }
}
