using CointCluster.Core.LongRun;
using static CointCluster.Core.Numerics.Algebra;

namespace CointCluster.Core.Estimators;

/// <summary>One unit's series on a run of rows, with their lags and differences.</summary>
/// <param name="series">All periods of its regressors, responses and dummies.</param>
/// <param name="drift">The regressors' known drift, as in <see cref="PanelSample.Drift"/>; empty for none.</param>
internal sealed class UnitData(Specification spec, Shifts shifts, Matrix series, double[] drift)
{
    public Specification Spec => spec;

    public Shifts Shifts => shifts;

    public RegressionSettings Settings => spec.Regression ?? throw new InvalidOperationException("The spec has no regression.");

    public int First { get; private init; } = spec.FirstRow;

    public int Rows { get; private init; } = spec.Rows;

    /// <summary>The panel's periods before the series begin.</summary>
    public int Start { get; private init; }

    /// <summary>Least squares of y on x and the deterministic terms, over all periods.</summary>
    public UnitFit Static => field ??= On(0, series.Rows).Regress();

    private int K => spec.Shape.Regressors;

    public static UnitData Of(PanelSample sample, Plan plan, int unit) =>
        Of(plan.Spec, plan.UnitShifts[unit], sample.Unit(unit), sample.Drift.AsSpan(unit * sample.Shape.Regressors, sample.Shape.Regressors), unit);

    /// <summary>A unit of an unbalanced panel is set up as if its one run were all the data.</summary>
    public static UnitData Of(Specification system, Shifts shifts, Matrix series, ReadOnlySpan<double> drift, int unit)
    {
        if (system.Shape.Coverage is null || system.Regression is not { } settings)
            return new UnitData(system, shifts, series, drift.ToArray());
        var run = system.Shape.LongestRun(unit);
        var own = ((UnitRegression)settings.Method.Estimator()).Alone(system, run.Length, shifts);
        return new UnitData(own, shifts, run.Of(series), drift.ToArray()) { Start = run.Start };
    }

    public UnitData On(int first, int rows) => new(spec, shifts, series, drift) { First = first, Rows = rows, Start = Start };

    /// <summary>Least squares of y on x and the deterministic terms, on the chosen rows.</summary>
    public UnitFit Regress() => new(Deterministic(), X(), Y());

    public Matrix X(int lag = 0) => series.Block(First - lag, 0, Rows, K);

    public Matrix Y(int lag = 0) => series.Block(First - lag, K, Rows, spec.Shape.Responses);

    /// <summary>The responses, then the regressors.</summary>
    public Matrix Z(int lag = 0) => Join(Y(lag), X(lag));

    public Matrix Dz(int lag = 0) => Z(lag) - Z(lag + 1);

    public Matrix Dummies() => series.Block(First, K + spec.Shape.Responses, Rows, spec.Shape.Dummies);

    /// <summary>The constant and the trend, which counts the panel's periods from 1, as far as the model has them.</summary>
    public Matrix Trend() => TrendColumns(Rows, spec.TrendTerms, Start + First + 1);

    public Matrix Deterministic() => Join(Trend(), Dummies());

    /// <summary>The differences some periods ahead, as controls: net of any known drift.</summary>
    public Matrix Control(int shift)
    {
        var differences = new Matrix(Rows, K);
        for (var j = 0; j < K; j++)
        {
            Dense.Serial.Difference(
                differences.Column(j), series.Block(First + shift - 1, j, Rows + 1, 1), drift.Length > 0 && spec.HasConstant ? drift[j] : 0);
        }

        return differences;
    }

    /// <summary>All of the unit's leads and lags.</summary>
    public Matrix Controls() => Join([new Matrix(Rows, 0), .. Enumerable.Range(spec.FirstShift(shifts), spec.ShiftCount(shifts)).Select(Control)]);

    /// <summary>Differences as they enter a long-run covariance: about their mean under a drift or a trend.</summary>
    public Matrix Shocks(Matrix differences) => Settings.Drift || spec.Trend == Core.Trend.Linear ? differences.Centred() : differences;

    /// <summary>w = (u, dx) on these rows, from errors over all periods.</summary>
    public Matrix Stationary(Matrix errors) => Join(errors.RowRange(First, Rows), Shocks(X() - X(1)));

    /// <summary>The errors over all periods at given slopes, less their deterministic part.</summary>
    public Matrix ErrorsAt(Matrix slopes) => Static.ResidualsAt(slopes);

    public LongRunParts LongRun(Matrix w) => new KernelCovariance(Dense.Serial).Decompose(w, Settings.Kernel);
}
