namespace CointCluster.Core.Estimators;

/// <summary>Units of several equations, taken as independent: each keeps its own slopes and their covariance.</summary>
internal sealed class IndependentSystemsFit(Dense dense) : SlopeFit(dense)
{
    public override void Estimate(in FitInput input)
    {
        Reset(input.Purged.Units, input.Purged.K);
        input.Purged.StackSlopes(Slopes);
        input.Purged.Covariances.CopyTo(Blocks);
    }

    public override double ErrorVariance(in FitInput input, int unit, int term) =>
        input.Purged.Variances[term / input.Plan.Spec.DeterministicTerms, unit];

    public override void ApplyCovariance(in Matrix v) => ApplyByUnit(v, (covariance, part) => covariance * part);

    public override void ApplyPrecision(in Matrix v) => ApplyByUnit(v, (covariance, part) => covariance.Solve(part));

    private void ApplyByUnit(Matrix v, Func<Matrix, Matrix, Matrix> apply)
    {
        for (var unit = 0; unit < Groups; unit++)
        {
            var part = v.RowRange(unit * K, K);
            apply(Blocks.ColumnRange(unit * K, K), part).CopyTo(part);
        }
    }
}
