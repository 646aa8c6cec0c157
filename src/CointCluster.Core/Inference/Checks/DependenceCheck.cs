using CointCluster.Core.Estimators;
using CointCluster.Core.FirstStep;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Inference;

/// <summary>Pesaran's CD test of what the means over units leave in the errors.</summary>
/// <remarks>
/// Taking out the means shifts the statistic by a multiple of the root of T, even if nothing is left (Juodis and Reese), so its normal
/// p-value is too small. Draws have that shift: they keep the common trend, and give each unit's own errors a random sign.
/// </remarks>
internal sealed record DependenceCheck(Labels Labels, Plan Plan) : Statistic
{
    public override int Width => 1;

    public static RemainingDependenceFinding Run(FittedSample sample, Bootstrap? bootstrap)
    {
        var statistic = Cd(sample.Input.Purged);
        if (bootstrap is not { Draws: >= 2 * AssumptionChecks.FewestDraws })
            return new(Tails.NormalTwoSided(statistic)) { Statistic = statistic };

        var slopes = sample.Input.Purged.UnitSlopes.Stacked().Span(0).ToArray();
        var unrelated = new KnownSlopes(sample.Plan.Spec, slopes, SieveRules.Fitted with { UnrelatedErrors = true });
        var draws = bootstrap.Run(unrelated, new DependenceCheck(sample.Labels, sample.Plan), [statistic], Bootstrap.FewDraws);
        return new(draws.PValue(0, Tail.Both) ?? 1) { Statistic = statistic, Bootstrap = true };
    }

    public override MeasureSample Create()
    {
        var stages = new EstimatorStages(Plan.Method.Estimator(), Dense.Serial, Labels);
        return (sample, values) => values[0] = Cd(stages.Purge(sample, Plan));
    }

    /// <summary>The sum over periods and pairs of units of the products of standardized errors, over the root of their number.</summary>
    public static double Cd(FirstSteps steps)
    {
        double[] sums = new double[steps.Rows], present = new double[steps.Rows];
        var balanced = steps.Present.Columns == 0;
        for (var unit = 0; unit < steps.Units; unit++)
        {
            var errors = steps.Errors.Span(unit);
            var rows = balanced ? steps.Rows : steps.Present.Span(unit).Count(1.0);
            var deviation = Math.Sqrt(steps.Errors.Column(unit).Squares / rows);
            for (var t = 0; t < errors.Length; t++)
            {
                sums[t] += errors[t] / deviation;
                present[t] += balanced ? 1 : steps.Present[t, unit];
            }
        }

        var products = (sums.Sum(sum => sum * sum) - present.Sum()) / 2;
        var pairs = present.Sum(units => units * (units - 1) / 2);
        return products / Math.Sqrt(Math.Max(pairs, 1));
    }
}
