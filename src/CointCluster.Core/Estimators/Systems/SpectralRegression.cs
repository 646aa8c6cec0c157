using System.Numerics;
using CointCluster.Core.LongRun;
using MathNet.Numerics.IntegralTransforms;
using static CointCluster.Core.Numerics.Algebra;

namespace CointCluster.Core.Estimators;

/// <summary>The triangular system for serially correlated errors: its regression on the frequencies near zero (Phillips, remarks j to l).</summary>
/// <remarks>At bandwidth b the band holds about one in b of all frequencies, so that b = 1 is <see cref="TriangularSystem"/>.</remarks>
internal sealed class SpectralRegression : TriangularSystem
{
    /// <summary>The fewest degrees of freedom that an automatic band leaves.</summary>
    private const int Spare = 8;

    public override string? Caveat => null;

    public override UnitFit Fit(UnitData data)
    {
        var rows = data.Rows;
        var controls = Join(data.Deterministic(), data.Control(0));
        var columns = controls.Columns + data.Spec.Shape.Regressors;
        var bandwidth = Math.Max(
            1, data.Settings.Kernel.Bandwidth ?? Math.Min(Automatic(data), (double)rows / (columns + data.Spec.Shape.Responses + Spare)));
        var highest = (int)(rows / bandwidth / 2);
        var ordinates = Math.Min((2 * highest) + 1, rows);
        ModelOptions.Require(
            ordinates - columns >= data.Spec.Shape.Responses,
            $"at bandwidth {bandwidth:0.##} the band holds {Wording.Count(ordinates, "ordinate")}, too few for {columns} coefficients. Lower `--bandwidth`.");

        var fit = new UnitFit(LowPass(controls, highest), LowPass(data.X(), highest), LowPass(data.Y(), highest)) { Bandwidth = bandwidth };
        fit.Variance = fit.Errors.Cross(fit.Errors) / (ordinates - columns);
        fit.Errors = data.Y() - (data.X() * fit.Slopes) - (controls * fit.Others(fit.Slopes));
        return fit;
    }

    protected override UnitDetails Restrict(UnitData data, Restriction[] restrictions) => new() { Restricted = Fit(data).Restrict(restrictions) };

    /// <summary>Andrews' bandwidth for Bartlett's kernel. The band's bias falls as 1/b too, since errors may lag the regressors' shocks.</summary>
    private static double Automatic(UnitData data)
    {
        var w = Join(data.Static.Errors.RowRange(data.First, data.Rows), data.Control(0).Centred());
        var moments = w.Moments();
        return Kernel.Bartlett.PlugInBandwidth(Dense.Serial, Build(w.Rows, w.Columns, (t, j) => w[t, j] / Math.Sqrt(moments[j, j])));
    }

    /// <summary>The columns without their higher frequencies. By Parseval, their moments are those of the band.</summary>
    private static Matrix LowPass(Matrix columns, int highest)
    {
        var centred = columns.Centred();
        var work = new Complex[columns.Rows];
        var result = columns - centred;
        for (var j = 0; j < columns.Columns; j++)
        {
            for (var t = 0; t < work.Length; t++)
                work[t] = centred[t, j];
            Fourier.Forward(work);
            work.AsSpan(highest + 1, Math.Max(work.Length - (2 * highest) - 1, 0)).Clear();
            Fourier.Inverse(work);
            for (var t = 0; t < work.Length; t++)
                result[t, j] += work[t].Real;
        }

        return result;
    }
}
