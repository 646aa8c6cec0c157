using CointCluster.Core.LongRun;

namespace CointCluster.Core.Blocks;

/// <summary>Takes the units' rows of the weight: each one's diagonal entry, and then its loadings.</summary>
internal sealed record WeightTask(int Sign) : BlockTask
{
    public override BlockReply Run(UnitBlock block, in Matrix shared, in Matrix byUnit)
    {
        var weight = block.Weight = new LowRankUnitMatrix(Dense.Serial, Sign);
        weight.Reset(byUnit.Columns, byUnit.Rows - 1);
        byUnit.RowRange(0, 1).TransposeTo(weight.Diagonal);
        byUnit.RowRange(1, byUnit.Rows - 1).TransposeTo(weight.Loadings);
        return new BlockReply();
    }
}

/// <summary>The first half of x' M s, for the series s = x b of given slopes, or else for the errors. The block's part is s times the loadings.</summary>
internal sealed record CommonPartTask : BlockTask
{
    public override BlockReply Run(UnitBlock block, in Matrix shared, in Matrix byUnit)
    {
        var dense = Dense.Serial;
        var steps = block.FirstSteps;
        var weight = block.Weight;
        Matrix common = new(steps.Rows, weight.Loadings.Columns), fitted = new(steps.Rows, 1), own = new(steps.K, steps.Units);
        for (var unit = 0; unit < steps.Units; unit++)
        {
            if (byUnit.Columns > 0)
                dense.Multiply(fitted, steps.UnitX(unit), byUnit.Column(unit));
            var series = byUnit.Columns > 0 ? fitted : steps.Errors.Column(unit);
            dense.AddProduct(common, series, weight.Loadings.RowRange(unit, 1), 1);
            for (var j = 0; j < steps.K; j++)
                own[j, unit] = weight.Diagonal[unit] * dense.Dot(steps.UnitX(unit).Column(j), series);
        }

        block.Pending = own;
        return new BlockReply(common);
    }
}

/// <summary>The second half, given all units' common part.</summary>
internal sealed record ScoreSumTask : BlockTask
{
    public override BlockReply Run(UnitBlock block, in Matrix shared, in Matrix byUnit)
    {
        var steps = block.FirstSteps;
        var weight = block.Weight;
        var scores = block.Pending;
        var products = shared.Columns == 0 ? default : steps.X.Cross(shared);
        for (var f = 0; f < shared.Columns; f++)
        {
            for (var slope = 0; slope < steps.Slopes; slope++)
                scores[slope % steps.K, slope / steps.K] += weight.Sign * weight.Loadings[slope / steps.K, f] * products[slope, f];
        }

        return new BlockReply(ByUnit: scores);
    }
}

/// <summary>The block's part of sign W W'.</summary>
internal sealed record CoreTask : BlockTask
{
    public override bool IsCostly => true;

    public override BlockReply Run(UnitBlock block, in Matrix shared, in Matrix byUnit)
    {
        block.W.Load(block.FirstSteps, block.Weight);
        return new BlockReply(Triangle.Of(block.W.Order, core => block.W.AddOuter(core)));
    }
}

/// <summary>The first half of a solve.</summary>
internal sealed record ProjectTask : BlockTask
{
    public override BlockReply Run(UnitBlock block, in Matrix shared, in Matrix byUnit)
    {
        var projected = new Matrix(block.W.Order, 1);
        block.Pending = byUnit.Stacked();
        block.W.Project(block.Pending.Span(0), projected);
        return new BlockReply(projected);
    }
}

/// <summary>The second half of a solve.</summary>
internal sealed record CorrectTask : BlockTask
{
    public override BlockReply Run(UnitBlock block, in Matrix shared, in Matrix byUnit)
    {
        block.W.Correct(block.Pending.Span(0), shared);
        return new BlockReply(ByUnit: block.Pending.Folded(block.FirstSteps.K));
    }
}

/// <summary>Each unit's diagonal block of inv(A), given the core's factor.</summary>
internal sealed record InverseTask : BlockTask
{
    public override bool IsCostly => true;

    public override BlockReply Run(UnitBlock block, in Matrix shared, in Matrix byUnit)
    {
        var steps = block.FirstSteps;
        var order = block.W.Order;
        var inverse = new Matrix(steps.K * steps.Slopes, 1);
        var store = Scratch.Borrow(order, order);
        block.W.InverseBlocks(inverse.Folded(steps.K), Triangle.Unpack(shared, order, ref store));
        store.Return();
        return new BlockReply(ByUnit: inverse.Folded(steps.K * steps.K));
    }
}
