namespace CointCluster.Core.Estimators;

/// <summary>Restricted DSUR (Mark, Ogaki and Sul, section 1.2): GLS with slopes common to all units.</summary>
internal sealed class RestrictedDsur : DolsFamily
{
    public override bool IsGls => true;

    public override UnitSummary Summary { get; } = new PooledSlopes(byUnit: Method.Dsur);

    public override SlopeFit CreateFit(Dense dense, Labels labels) => new RestrictedDsurFit(dense, labels);

    public override SlopeFit CreateUnitFit(Dense dense, Labels labels) => new DsurFit(dense, labels);
}

/// <summary>b = inv(J'A J) J'h, with the A and h of <see cref="DsurFit"/>, and J one identity for each unit, stacked.</summary>
internal sealed class RestrictedDsurFit(Dense dense, Labels labels) : PooledFit(dense)
{
    private Scratch _column, _part;

    public override void Estimate(in FitInput input)
    {
        var purged = input.Purged;
        Reset(1, purged.K);
        var weight = input.Omega.Weights(purged.Present, labels);
        var equations = Equations.Gls(input, weight, toSolve: false);
        var (j, aj) = Pool(Blocks, equations, purged);

        // The right side for y is A times the least-squares slopes, plus that for the errors.
        Matrix column = _column.Shape(purged.Slopes, 1), part = _part.Shape(K, 1);
        purged.StackSlopes(column);
        Dense.Cross(Slopes, aj, column);
        equations.ErrorScores(column, purged, weight);
        Dense.Cross(part, j, column);
        Slopes.Add(1, part);

        var root = RootOf(Blocks);
        Cholesky.Solve(root, Slopes);
        Dense.Invert(Blocks, root);
    }
}
