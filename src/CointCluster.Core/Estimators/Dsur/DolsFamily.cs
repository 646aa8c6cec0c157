using CointCluster.Core.FirstStep;
using CointCluster.Core.LongRun;

namespace CointCluster.Core.Estimators;

/// <summary>The estimators of Mark, Ogaki and Sul. All begin by clearing y and x of leads and lags of differenced regressors.</summary>
internal abstract class DolsFamily : Estimator
{
    public override SampleNeeds Sample { get; } = new() { Gaps = true };

    public override void Test(ISlopeTests tests) => tests.Robust();

    public override Specification Specify(Specification draft, Method method, ModelOptions options, Labels labels)
    {
        if (draft.Shape.Coverage is not null)
        {
            ModelOptions.Require(
                draft.Controls != ControlSet.All, "`--controls all` needs every unit in every period. Use `--controls average`, or `--balance auto`.");
            ModelOptions.Require(!(options.OneStep && IsGls), "`--one-step` needs a balanced panel. Leave it out, or use `--balance auto`.");
            return draft.Controls == ControlSet.Auto ? draft with { Controls = ControlSet.Average } : draft;
        }

        if (draft.Controls != ControlSet.Auto)
            return draft;
        var everyUnitsShifts = (long)draft.Shape.Slopes * draft.ShiftCount(draft.Longest);
        return draft with { Controls = 3 * everyUnitsShifts <= draft.Rows ? ControlSet.All : ControlSet.Average };
    }

    /// <summary>The first step's coefficients. With one unit, the mean of the differences repeats that unit's own, and is not counted.</summary>
    public override long WidestRegression(Plan plan)
    {
        var spec = plan.Spec;
        var k = spec.Shape.Regressors;
        var ownSeries = spec.HasOwnShifts ? k : 0;
        long differenced = spec.Shape.Units == 1 ? k : Math.Max(plan.SharedSeries + ownSeries, k);
        return spec.DeterministicTerms + spec.MeanColumns(spec.Longest) + k + (differenced * plan.DistinctShifts.Max(spec.ShiftCount));
    }

    public override IUnitFirstStep CreateFirstStep(Dense dense) => new LeadLagRegression(dense);

    /// <summary>The smallest eigenvalues of a kernel estimate from few observations are noise, and GLS leans on those.</summary>
    public override string? Doubt(in FitInput input, LongRunChoices longRun)
    {
        var units = input.Purged.Units;
        var rows = input.Purged.Rows;
        if (IsGls && input.Plan is { Spec.Means: not null, LongRun.Method: not LongRunMethod.Factor })
        {
            return "Under `--common-trends` the errors all but sum to zero over units, and GLS with an unrestricted covariance leans on that " +
                "sum: its slopes and standard errors cannot be trusted. Use `--lrv factor`.";
        }

        if (!IsGls || units == 1 || longRun.Bandwidth is not { } bandwidth)
            return null;
        var worth = input.Plan.LongRun.Kernel.DegreesOfFreedom(bandwidth, rows);
        return worth >= 2 * units ? null
            : $"At bandwidth {bandwidth:0.##}, the kernel's {rows:N0} periods are worth about {worth:0.#} observations, too few to invert the " +
                $"long-run covariance of {units:N0} units: slopes and standard errors from it cannot be trusted. Use `--lrv ar-sur` " +
                "or `--lrv factor`, or `--prewhiten 1` with a smaller `--bandwidth`.";
    }
}
