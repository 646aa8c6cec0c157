using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Blocks;

/// <summary>A task with its numbers. A block keeps neither matrix, and changes neither.</summary>
/// <param name="ByUnit">A column for each of the block's units.</param>
internal sealed record BlockCall(BlockTask Task, Matrix Shared = default, Matrix ByUnit = default);

/// <summary>A block's answer, which it never changes afterwards.</summary>
/// <param name="Part">Its part of a sum over all units.</param>
/// <param name="ByUnit">A column for each of its units.</param>
internal sealed record BlockReply(Matrix Part = default, Matrix ByUnit = default)
{
    /// <summary>Each unit's fault, if any; empty if no unit has one.</summary>
    public UnitFault?[] Faults { get; init; } = [];
}

/// <summary>Work on one block of units, as plain data.</summary>
internal abstract record BlockTask : IPortable
{
    /// <summary>Whether the task takes much more than one pass over the series.</summary>
    public virtual bool IsCostly => false;

    /// <summary>Whether the task's reply follows from the call and the series alone, and no later task builds on that reply.</summary>
    public virtual bool IsRepeatable => false;

    public abstract BlockReply Run(UnitBlock block, in Matrix shared, in Matrix byUnit);
}

internal sealed record MeasureTask(UnitMeasure Measure) : BlockTask
{
    public override bool IsCostly => true;

    public override bool IsRepeatable => true;

    public override BlockReply Run(UnitBlock block, in Matrix shared, in Matrix byUnit) => new(ByUnit: Measure.Of(block.Sample));
}

/// <summary>Hands out the series of some of the block's units, side by side.</summary>
internal sealed record PickTask(int[] Units) : BlockTask
{
    public override BlockReply Run(UnitBlock block, in Matrix shared, in Matrix byUnit) => new(ByUnit: block.Sample.Pick(Units).Values);
}
