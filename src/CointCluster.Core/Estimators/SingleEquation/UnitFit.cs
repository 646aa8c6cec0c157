using CointCluster.Core.FirstStep;
using static CointCluster.Core.Numerics.Algebra;

namespace CointCluster.Core.Estimators;

/// <summary>The final regression of a unit: y on x and some controls, of which the deterministic terms come first.</summary>
/// <remarks>The slopes' covariance is <see cref="Variance"/> times the inverse moments of x, cleared of the controls.</remarks>
internal sealed class UnitFit
{
    private readonly LeastSquares _controls, _regressors;
    private readonly Matrix _x, _y, _clearedX, _clearedY;

    /// <param name="controls">The deterministic terms, then any others.</param>
    /// <param name="y">One column for each equation.</param>
    /// <param name="bias">What to take off x'y.</param>
    public UnitFit(Matrix controls, Matrix x, Matrix y, Matrix? bias = null)
    {
        _controls = new LeastSquares(controls);
        _x = x;
        _y = y;
        _clearedX = _controls.Residuals(x);
        _clearedY = _controls.Residuals(y);
        _regressors = new LeastSquares(_clearedX, before: x);
        Slopes = _regressors.Coefficients(_clearedY);
        if (bias is { } correction)
            Slopes -= _regressors.Solve(correction);
        Errors = ResidualsAt(Slopes);
        Variance = Errors.Moments();
    }

    /// <summary>The slopes, with a column for each equation.</summary>
    public Matrix Slopes { get; }

    /// <summary>The series whose correlation across units is that of the slopes' errors. By default, the residuals.</summary>
    public Matrix Errors { get; set; }

    /// <summary>The errors' long-run covariance. By default, the residuals' moments.</summary>
    public Matrix Variance { get; set; }

    public double Bandwidth { get; set; }

    /// <summary>The order of the autoregression or VAR that was fitted.</summary>
    public int Order { get; set; }

    /// <summary>The deterministic terms that belong to the long-run relation. Null for all.</summary>
    public (int First, int Count)? ReportedTerms { get; set; }

    /// <summary>The first regressor with no variation of its own, or -1.</summary>
    public int Redundant => _regressors.FirstDropped;

    /// <summary>Whether the first equation's errors are rounding noise.</summary>
    public bool IsExact => LeastSquares.IsNoise(Errors.Column(0).Squares, _y.Column(0), LeastSquares.ExactFitShare);

    public Matrix Covariance => Kronecker(Variance, _regressors.InverseMoments());

    public Matrix ResidualsAt(Matrix slopes) => _clearedY - (_clearedX * slopes);

    /// <summary>The controls' coefficients.</summary>
    public Matrix Others(Matrix slopes) => _controls.Coefficients(_y - (_x * slopes));

    /// <summary>GLS subject to linear restrictions on the slopes, which are numbered equation by equation.</summary>
    public (Matrix Slopes, Matrix Covariance) Restrict(Restriction[] restrictions)
    {
        Matrix slopes = Slopes.Stacked(), covariance = Covariance, rows = Restriction.Rows(restrictions, slopes.Rows);
        var spread = covariance * rows;
        var gain = rows.Cross(spread).Solve(spread.T).T;
        var moved = slopes - (gain * (rows.Cross(slopes) - Build(restrictions.Length, 1, (r, _) => restrictions[r].Value)));
        var left = covariance - (gain * spread.T);

        // A slope that the restrictions fix is left with a variance of rounding noise.
        for (var j = 0; j < left.Rows; j++)
            left[j, j] = left[j, j] < 1e-10 * covariance[j, j] ? 0 : left[j, j];
        return (Build(Slopes.Rows, Slopes.Columns, (j, equation) => moved[(equation * Slopes.Rows) + j]), left);
    }

    public UnitFault? WriteTo(FirstSteps output, int unit)
    {
        if (Redundant >= 0)
            return new UnitFault(Redundant, null);
        var equations = Slopes.Columns;
        var exact = equations == 1 && IsExact;
        if (!exact && !(Variance.IsPositiveDefinite() && double.IsFinite(Slopes.Squares)))
        {
            return new UnitFault(
                -1, "the errors' long-run covariance is not positive. Check that no left-hand variable follows from the others, or use another `--kernel`.");
        }

        if (equations == 1)
        {
            _clearedX.CopyTo(output.UnitX(unit));
            _regressors.Root.CopyTo(output.Root(unit));
        }
        else
        {
            Covariance.CopyTo(output.Covariances.ColumnRange(unit * output.K, output.K));
        }

        var errors = exact ? new Matrix(output.Rows, 1) : Errors.Column(0);
        errors.CopyTo(output.Errors.Column(unit));
        Slopes.Stacked().CopyTo(output.UnitSlopes.Column(unit));
        for (var equation = 0; equation < equations; equation++)
            output.Variances[equation, unit] = Variance[equation, equation];
        output.Choices[unit] = new UnitChoices(Bandwidth, Order, ReportedTerms);
        WriteDeterministicTerms(output, unit);
        return null;
    }

    private void WriteDeterministicTerms(FirstSteps output, int unit)
    {
        var equations = Slopes.Columns;
        var terms = output.Terms.Rows / equations;
        var ofX = _controls.Coefficients(_x).RowRange(0, terms);
        var inverse = _controls.InverseMoments();

        Others(Slopes).RowRange(0, terms).Stacked().CopyTo(output.Terms.Column(unit));
        Kronecker(Identity(equations), ofX).CopyTo(output.TermsOfX.ColumnRange(unit * output.K, output.K));
        for (var term = 0; term < output.Terms.Rows; term++)
            output.InverseMoments[term, unit] = inverse[term % terms, term % terms];
    }
}
