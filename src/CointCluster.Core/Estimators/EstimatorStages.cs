using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Estimators;

/// <summary>An estimator's stages on one reusable workspace: what a replication runs on each new sample.</summary>
internal sealed class EstimatorStages(Estimator estimator, Dense dense, Labels labels)
{
    private readonly PanelFirstStep _firstStep = new(estimator.CreateFirstStep(dense), dense, labels);
    private readonly CovarianceStep _covariance = estimator.Covariance.CreateStep(dense, labels);

    public SlopeFit Fit { get; init; } = estimator.CreateFit(dense, labels);

    /// <summary>The long-run settings for bootstrapping the last sample.</summary>
    public LongRunSettings ForDraws => _covariance.LongRun.ForDraws;

    /// <summary>Runs the stages before the solve. The result is valid until the next call.</summary>
    public FitInput Prepare(PanelSample sample, Plan plan, LongRunSettings longRun) => _covariance.Run(sample, plan, Purge(sample, plan), longRun);

    /// <summary>Runs the first step alone. A draw first gets its slopes back, if the regression does not move one for one with them.</summary>
    public FirstSteps Purge(PanelSample sample, Plan plan)
    {
        var slopes = NeededSlopes(sample, plan);
        var k = sample.Shape.Regressors;
        for (var unit = 0; unit < sample.Shape.Units && slopes.Rows > 0; unit++)
            dense.AddProduct(sample.Unit(unit).Column(k), sample.Unit(unit).ColumnRange(0, k), slopes.RowRange(unit * k % slopes.Rows, k), 1);
        return _firstStep.Run(sample, plan);
    }

    /// <summary>Runs all stages, and leaves the slopes in <see cref="Fit"/>. Those of a draw are measured from the generator's own.</summary>
    public FitInput Estimate(PanelSample sample, Plan plan, LongRunSettings longRun)
    {
        var input = Prepare(sample, plan, longRun);
        Fit.Estimate(input);
        var slopes = NeededSlopes(sample, plan);
        for (var slope = 0; slope < Fit.Slopes.Rows && slopes.Rows > 0; slope++)
            Fit.Slopes[slope] -= slopes[slope % slopes.Rows];
        return input;
    }

    private static Matrix NeededSlopes(PanelSample sample, Plan plan) => plan.Spec.Ardl?.MovesWithSlopes() == false ? sample.OmittedSlopes : default;
}
