using CointCluster.Core.LongRun;

namespace CointCluster.Core.Blocks;

/// <summary>Fits each unit's autoregression. The block's part is the products of its innovations' rows.</summary>
internal sealed record InnovationTask(LongRunSettings Settings) : BlockTask
{
    /// <summary>The rows of a unit's column.</summary>
    public const int Scale = 0, Order = 1, Persistence = 2;

    public override bool IsCostly => true;

    public override BlockReply Run(UnitBlock block, in Matrix shared, in Matrix byUnit)
    {
        var errors = block.FirstSteps.Errors;
        var autoregressions = new UnitAutoregressions(Dense.Serial);
        autoregressions.Fit(errors, Settings);
        var innovations = new UnitInnovations(Dense.Serial).Load(errors, autoregressions);
        block.Innovations = innovations.Values;

        var figures = new Matrix(3, errors.Columns);
        for (var unit = 0; unit < errors.Columns; unit++)
        {
            figures[Scale, unit] = innovations.Scales[unit];
            figures[Order, unit] = autoregressions.Orders[unit];
            figures[Persistence, unit] = autoregressions.Persistence(unit);
        }

        return new BlockReply(Triangle.Of(innovations.Values.Rows, gram => Dense.Serial.AddLowerOuter(gram, innovations.Values, 1)), figures);
    }
}

/// <summary>Each unit's loadings on the shared factors.</summary>
internal sealed record LoadingTask : BlockTask
{
    public override BlockReply Run(UnitBlock block, in Matrix shared, in Matrix byUnit)
    {
        var loadings = shared.Cross(block.Innovations);
        block.Innovations = default;
        return new BlockReply(ByUnit: loadings);
    }
}
