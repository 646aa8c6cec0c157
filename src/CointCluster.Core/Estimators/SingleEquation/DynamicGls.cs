using CointCluster.Core.LongRun;
using static CointCluster.Core.Numerics.Algebra;

namespace CointCluster.Core.Estimators;

/// <summary>Stock and Watson's dynamic GLS: DOLS again, on columns filtered by the autoregression of its own residuals.</summary>
internal class DynamicGls : UnitRegression
{
    public override Specification Alone(Specification system, int periods, Shifts shifts) =>
        WithPresample(system.Balanced(periods, shifts) with { Presample = 0 });

    protected override Specification Complete(Specification spec, Labels labels) => WithPresample(spec);

    protected override long Columns(Specification spec) =>
        spec.DeterministicTerms + spec.Presample + (spec.Shape.Regressors * (1L + spec.ShiftCount(spec.Longest)));

    public override UnitFit Fit(UnitData data)
    {
        var (wide, dols, phi) = Start(data);
        Matrix Filtered(Matrix columns) => Filter(columns, phi, data.Rows);
        return dols.Redundant >= 0 ? dols
            : new UnitFit(Filtered(Join(wide.Deterministic(), wide.Controls())), Filtered(wide.X()), Filtered(wide.Y())) { Order = phi.Length };
    }

    /// <summary>DOLS on all its rows, and the coefficients of its residuals' autoregression.</summary>
    protected static (UnitData Wide, UnitFit Dols, double[] Phi) Start(UnitData data)
    {
        var wide = data.On(data.First - data.Spec.Presample, data.Rows + data.Spec.Presample);
        var dols = new UnitFit(Join(wide.Deterministic(), wide.Controls()), wide.X(), wide.Y());
        var autoregression = new UnitAutoregressions(Dense.Serial);
        autoregression.Fit(dols.Errors, data.Settings.Kernel);
        return (wide, dols, dols.IsExact ? [] : autoregression.Coefficients(0).ToArray());
    }

    /// <summary>The last rows of (1 - phi(L)) times the columns.</summary>
    protected static Matrix Filter(Matrix columns, double[] phi, int rows)
    {
        var filtered = columns.RowRange(columns.Rows - rows, rows).Copy();
        for (var lag = 1; lag <= phi.Length; lag++)
            filtered.Add(-phi[lag - 1], columns.RowRange(columns.Rows - rows - lag, rows));
        return filtered;
    }

    /// <summary>The filter takes its lags from the first rows of DOLS.</summary>
    private static Specification WithPresample(Specification spec) =>
        spec with { Presample = spec.Regression?.Kernel.LongestOrder(Math.Max(spec.Rows, 0)) ?? 0 };
}
