using CointCluster.Core.LongRun;
using MathNet.Numerics.LinearAlgebra;

namespace CointCluster.Core.Simulation;

/// <summary>What follows from the matrices of a VAR design.</summary>
internal static class VarDesign
{
    private const int MostVariables = 500;

    public static DesignSpec Checked(DesignSpec spec)
    {
        var size = spec.Units * (spec.Regressors + 1);
        Limits.CheckPanel(spec.Units, 1, spec.Regressors, 1);
        Limits.Check(size, MostVariables, "variables in the design's VAR", "Use fewer units, or the `factor-panel` design.");
        ModelOptions.Require(spec.Slopes.All(slope => Math.Abs(slope) <= 1e9), "The design's slopes must be numbers no larger than 1e9.");
        Matrix transition = Square(spec.Transition, size, "transition"), covariance = Square(spec.Covariance, size, "covariance");
        for (var j = 0; j < size; j++)
        {
            for (var i = j + 1; i < size; i++)
            {
                ModelOptions.Require(
                    Math.Abs(covariance[i, j] - covariance[j, i]) <= 1e-12 * Math.Abs(covariance[i, j]),
                    $"The design's `covariance` differs between row {i + 1}, column {j + 1} and its mirror image. Make it symmetric.");
            }
        }

        ModelOptions.Require(
            Dense.Serial.Factor(covariance) == size,
            $"The design's `covariance` stops being positive definite at row {Cholesky.FirstDropped(covariance) + 1}. Lower that row's correlations.");
        var radius = new SpectralRadius().AtLeast(0.9, transition);
        ModelOptions.Require(
            radius < 1 - 1e-9, $"The design's `transition` has a root of modulus {radius:G4}, so its errors are not stationary. Keep all roots below 1.");
        return spec;
    }

    /// <summary>The Cholesky factor of the innovations' covariance.</summary>
    public static Matrix InnovationRoot(DesignSpec spec)
    {
        var root = Square(spec.Covariance, spec.Units * (spec.Regressors + 1), "covariance");
        Dense.Serial.Factor(root);
        return root;
    }

    /// <summary>The true long-run covariance of the errors, given all leads and lags of the differences.</summary>
    public static FullUnitMatrix KnownOmega(DesignSpec spec)
    {
        int n = spec.Units, rest = spec.Slopes.Length;
        var gain = (Matrix<double>.Build.DenseIdentity(n + rest) - Matrix<double>.Build.DenseOfRowArrays(spec.Transition)).Inverse();
        var all = gain * Matrix<double>.Build.DenseOfRowArrays(spec.Covariance) * gain.Transpose();
        var link = all.SubMatrix(n, rest, 0, n);
        var conditional = all.SubMatrix(0, n, 0, n) - (link.Transpose() * all.SubMatrix(n, rest, n, rest).Solve(link));

        var omega = new FullUnitMatrix(Dense.Serial);
        var values = omega.Reset(n);
        for (var j = 0; j < n; j++)
            conditional.Column(j).ToArray().CopyTo(values.Span(j));
        values.Mirror();
        return omega;
    }

    private static Matrix Square(double[][]? rows, int size, string name)
    {
        if (rows is null || rows.Length != size || rows.Any(row => row.Length != size || !row.All(value => Math.Abs(value) <= 1e30)))
        {
            throw new InvalidInputException(
                $"The design's `{name}` must be {size} rows of {size} ordinary numbers: one for each unit's error, then one for each regressor.");
        }

        return Algebra.FromRows(rows);
    }
}
