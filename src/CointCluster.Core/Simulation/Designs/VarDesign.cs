using CointCluster.Core.LongRun;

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

    /// <summary>The true long-run covariance of the errors, given all leads and lags of the differences.</summary>
    public static FullUnitMatrix KnownOmega(DesignSpec spec)
    {
        var size = spec.Units + spec.Slopes.Length;
        var gain = (Algebra.Identity(size) - Square(spec.Transition, size, "transition")).SolveGeneral(Algebra.Identity(size));
        var all = gain * Square(spec.Covariance, size, "covariance") * gain.T;
        var omega = new FullUnitMatrix(Dense.Serial);
        var values = omega.Reset(spec.Units);
        new LongRunParts(default, default, all, 0).Regress(spec.Units).Conditional.CopyTo(values);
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
