namespace CointCluster.Core.Estimators;

/// <summary>How an estimator sums up its units' slopes. By default that is their GLS mean, which is efficient if they are equal.</summary>
internal class UnitSummary(string name)
{
    public static readonly UnitSummary GlsMean = new("GLS mean");

    public string Name => name;

    /// <summary>The method to turn to if the slopes differ between units; null if this one allows for that.</summary>
    public virtual Method? IfSlopesDiffer => null;

    /// <summary>The summary's distance from the slopes under test, and its covariance, given those of the GLS mean.</summary>
    public virtual (Matrix Mean, Matrix Covariance) Of(SlopeFit fit, ReadOnlySpan<double> centre, (Matrix Mean, Matrix Covariance) gls) => gls;

    /// <summary>Creates the inference on the mean slope in the population that the units stand for.</summary>
    public virtual MeanSlopes CreateMeans(Specification spec) => new(spec.Shape.Units, spec.SlopesPerUnit);

    /// <summary>A result's slopes that assume all units to share them.</summary>
    public virtual IReadOnlyList<Coefficient> CommonSlopes(EstimationResult result) => result.Pooled;

    /// <summary>A result's plain means of the units' slopes, if those are the summary.</summary>
    public virtual IReadOnlyList<Coefficient> GroupMeans(EstimationResult result) => [];
}

/// <summary>One set of slopes for all units, which leaves nothing to sum up.</summary>
/// <param name="byUnit">The method to turn to if the slopes differ.</param>
internal sealed class PooledSlopes(Method byUnit) : UnitSummary("pooled")
{
    public override Method? IfSlopesDiffer => byUnit;

    public override MeanSlopes CreateMeans(Specification spec) => new(units: 1, spec.SlopesPerUnit);

    public override IReadOnlyList<Coefficient> CommonSlopes(EstimationResult result) => result.Coefficients;

    /// <summary>Refuses a covariance from the differences between units, unless there are more of those than slopes.</summary>
    public void RefuseFewClusters(PanelShape shape, Method method) => ModelOptions.Require(
        shape.Units > shape.Regressors,
        $"`--method {method.Name()}` takes its standard errors from the differences between units, and {Wording.Count(shape.Units, "unit")} cannot " +
        $"give them for {Wording.Count(shape.Regressors, "regressor")}. Use more units, or `--method {byUnit.Name()}`.");
}

/// <summary>The plain mean of the units' slopes, with the covariance of their sampling errors.</summary>
internal class GroupMean() : UnitSummary("group mean")
{
    public override (Matrix Mean, Matrix Covariance) Of(SlopeFit fit, ReadOnlySpan<double> centre, (Matrix Mean, Matrix Covariance) gls)
    {
        var j = new Matrix(fit.Slopes.Rows, fit.K);
        SlopeFit.Stack(j);
        var mean = j.Cross(fit.Slopes) / fit.Groups;
        for (var term = 0; term < fit.K; term++)
            mean[term] -= centre[term % centre.Length];
        return (mean, Covariance(fit, j));
    }

    public override IReadOnlyList<Coefficient> CommonSlopes(EstimationResult result) => [];

    /// <remarks>Results of the first release hold the mean in place of the pooled slopes alone.</remarks>
    public override IReadOnlyList<Coefficient> GroupMeans(EstimationResult result) => result.Mean.Count > 0 ? result.Mean : result.Pooled;

    protected virtual Matrix Covariance(SlopeFit fit, Matrix j)
    {
        var applied = j.Copy();
        fit.ApplyCovariance(applied);
        return j.Cross(applied) / fit.Groups / fit.Groups;
    }
}

/// <summary>The plain mean of the units' slopes, whose variance is the spread between them over their number (Pesaran and Smith).</summary>
internal sealed class MeanBySpread : GroupMean
{
    public override MeanSlopes CreateMeans(Specification spec) => new MeanSlopesBySpread(spec.Shape.Units, spec.SlopesPerUnit);

    protected override Matrix Covariance(SlopeFit fit, Matrix j) => fit.Slopes.Folded(fit.K).T.Centred().Moments() / (fit.Groups - 1);
}
