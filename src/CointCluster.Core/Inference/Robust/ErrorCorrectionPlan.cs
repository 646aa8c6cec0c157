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

    /// <summary>The lags are the same in all units that can carry them, by the criterion of <see cref="LagRules.Sparing"/>.</summary>
    /// <returns>Null if the sample cannot carry any.</returns>
    public static ErrorCorrectionPlan? Choose(FittedSample sample)
    {
        var units = Enumerable.Range(0, sample.Shape.Units).ToList();
        var drafts = Array.ConvertAll(LagChoices, lags => Draft(sample, [.. units.Select(_ => lags.Regressors)], lags.Response));
        if (drafts[0].Columns + SpareRows > drafts[0].Plan.FewestRows())
            return null;

        // Each unit's longest choice. Those that half of the units can carry are compared, on those units.
        var columns = Array.ConvertAll(drafts, draft => draft.Columns);
        bool Carries(int unit, int choice) => choice == 0 || 2 * columns[choice] <= drafts[choice].RowsOf(unit);
        var longest = units.ConvertAll(unit => Enumerable.Range(0, drafts.Length).Last(choice => Carries(unit, choice)));
        var last = longest.Order().ElementAt(units.Count / 2);
        bool[] compared = [.. longest.Select(choice => choice >= last)];

        var step = new ErrorCorrectionStep(sample.Dense, sample.Labels);
        try
        {
            var best = Enumerable.Range(0, last + 1).MinBy(choice => drafts[choice].Criterion(step, sample.Data, LagChoices[last].Regressors, compared));
            int Lags(int unit) => longest[unit] >= best ? LagChoices[best].Regressors : LagChoices[longest[unit]].Response;
            var chosen = Draft(sample, [.. units.Select(Lags)], LagChoices[best].Response);
            new DsurFit(sample.Dense, sample.Labels).Estimate(step.Prepare(sample.Data, chosen));
            return chosen with { Plan = chosen.Plan with { LongRun = step.ForDraws } };
        }
        catch (InvalidInputException)
        {
            // Some unit's y follows exactly from its past, or the system is too large. The estimate itself stands.
            return null;
        }
    }

    private static ErrorCorrectionPlan Draft(FittedSample sample, int[] regressorLags, int responseLags)
    {
        var shape = sample.Shape;
        var controls = shape.Units > 1 ? ControlSet.Average : ControlSet.Own;
        var spec = new Specification(shape, sample.Plan.Spec.Trend, controls, LeadsOnly: false, new Shifts(0, regressorLags.Max()))
        {
            // The mean of y has as many lags as y has. Those of the mean of x are among its differences.
            Means = sample.Plan.Spec.Means is { } means ? means with { ResponseLags = 1 + responseLags, RegressorLags = 0 } : null,
        };
        var innovations = default(LongRunSettings) with { ArOrder = 0 };
        var plan = new Plan(Method.Dsur, spec, Array.ConvertAll(regressorLags, lags => new Shifts(0, lags)), [], innovations, OneStep: false);
        return new ErrorCorrectionPlan(plan.WithLongRunChosen(), responseLags);
    }

    private int RowsOf(int unit) => Plan.Spec.RowsOf(unit, Plan.UnitShifts[unit]);

    /// <summary>The plan's mean criterion over the compared units, on the rows that the most lags leave.</summary>
    private double Criterion(ErrorCorrectionStep step, PanelSample sample, int mostLags, bool[] compared)
    {
        var common = this with { Plan = Plan with { Spec = Plan.Spec with { Presample = mostLags - Plan.Spec.Longest.Lags } } };
        var errors = step.Purge(sample, common, compared).Errors;
        var columns = Columns;
        double OfUnit(int unit, int rows) => (rows * Math.Log(errors.Column(unit).Squares)) + LagRules.Penalty(columns, rows);
        return Enumerable.Range(0, errors.Columns).Where(unit => compared[unit]).Average(unit => OfUnit(unit, common.RowsOf(unit)));
    }
}
