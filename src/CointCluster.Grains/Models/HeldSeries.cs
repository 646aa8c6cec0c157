using CointCluster.Core.Blocks;
using CointCluster.Core.Numerics;

namespace CointCluster.Grains.Models;

/// <summary>A sample that unit grains make from their own series, once it is first used.</summary>
/// <param name="cut">Has them make it, and gives each block's digest.</param>
/// <param name="open">Gives the blocks for one estimate.</param>
/// <param name="gather">Makes it here.</param>
internal sealed class HeldSeries(Func<string[]> cut, Func<string[], CancellationToken, UnitBlocks> open, Func<Matrix> gather) : IHeldSeries
{
    private UnitBlocks? _blocks;
    private Matrix? _gathered;

    public string[] Digests => field ??= cut();

    private UnitBlocks Blocks => _blocks ?? Open(CancellationToken.None);

    /// <summary>Begins an estimate, which the calls below then belong to.</summary>
    public UnitBlocks Open(CancellationToken cancellation) => _blocks = open(Digests, cancellation);

    public Matrix Measure(UnitMeasure measure) => Blocks.All(new MeasureTask(measure)).ByUnit;

    public Matrix Pick(int[] units) => Blocks.Pick(units);

    public Matrix Gather() => _gathered ??= gather();
}
