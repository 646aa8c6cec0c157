using CointCluster.Core.Estimators;
using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Inference;

/// <summary>Each unit's regression of y(t) on x(t) and y(t-1), given current and lagged differences of its x and of the mean x.</summary>
/// <remarks>With coefficients theta and 1 + phi, the long-run slopes are -theta / phi. Its errors are innovations, so no long-run gain enters.</remarks>
/// <param name="Plan">Its rows and controls, and the covariance of the innovations across units.</param>
/// <param name="ResponseLags">Lagged differences of y, of which there are no more than of x. A shift of the slopes then leaves the errors as they are.</param>
internal sealed record ErrorCorrectionPlan(Plan Plan, int ResponseLags)
{
    private const int SpareRows = 3;

    private static readonly (int Regressors, int Response)[] LagChoices = [(0, 0), (1, 0), (1, 1), (2, 2), (3, 3), (4, 4)];

    private long Columns => Plan.Method.Estimator().WidestRegression(Plan) + ((1L + ResponseLags) * (1 + Plan.Spec.Shape.Dummies));

    /// <summary>The lags are the same in all units, by the criterion of <see cref="LagRules.Sparing"/>. Null if the sample cannot carry any.</summary>
    public static ErrorCorrectionPlan? Choose(FittedSample sample)
    {
        var candidates = LagChoices.Select(lags => Draft(sample, lags.Regressors, lags.Response))
            .Where((draft, i) => i == 0 ? draft.Columns + SpareRows <= draft.Plan.Spec.Rows : 2 * draft.Columns <= draft.Plan.Spec.Rows)
            .ToList();
        if (candidates.Count == 0)
            return null;

        var step = new ErrorCorrectionStep(sample.Dense, sample.Labels);
        try
        {
            var firstRow = candidates[^1].Plan.Spec.FirstRow;
            var best = candidates.MinBy(candidate => candidate.Criterion(step, sample.Data, firstRow)) ?? candidates[0];
            step.Solve(step.Prepare(sample.Data, best), gls: true);
            return best with { Plan = best.Plan with { LongRun = step.ForDraws } };
        }
        catch (InvalidInputException)
        {
            // Some unit's y follows exactly from its past, or the system is too large. The estimate itself stands.
            return null;
        }
    }

    private static ErrorCorrectionPlan Draft(FittedSample sample, int regressorLags, int responseLags)
    {
        var shape = sample.Shape;
        var shifts = new Shifts(0, regressorLags);
        var spec = new Specification(shape, sample.Plan.Spec.Trend, shape.Units > 1 ? ControlSet.Average : ControlSet.Own, LeadsOnly: false, shifts);
        var innovations = default(LongRunSettings) with { Method = LongRunSettings.AutomaticMethod(shape.Units, spec.Rows), ArOrder = 0 };
        return new ErrorCorrectionPlan(new Plan(Method.Dsur, spec, [.. Enumerable.Repeat(shifts, shape.Units)], [], innovations, OneStep: false), responseLags);
    }

    private double Criterion(ErrorCorrectionStep step, PanelSample sample, int firstRow)
    {
        var common = Plan.Spec with { Presample = firstRow - Plan.Spec.FirstRow };
        var errors = step.Purge(sample, this with { Plan = Plan with { Spec = common } }).Errors;
        var misfit = Enumerable.Range(0, errors.Columns).Average(unit => common.Rows * Math.Log(errors.Column(unit).Squares));
        return misfit + LagRules.Penalty(Columns, common.Rows);
    }
}
