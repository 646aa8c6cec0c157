namespace CointCluster.Core.LongRun;

/// <summary>A symmetric matrix with a row and a column for each unit: a long-run covariance, or its inverse.</summary>
internal abstract class UnitMatrix
{
    public abstract double this[int row, int column] { get; }

    /// <summary>The inverse, valid until this matrix is set again.</summary>
    /// <exception cref="InvalidInputException">The matrix is not positive definite.</exception>
    public abstract UnitMatrix Inverse(Labels labels);

    /// <summary>result = series times this matrix, for series with one column for each unit.</summary>
    public abstract void Weigh(in Matrix result, in Matrix series);

    /// <summary>Gives it these variances, in one row, and keeps its correlations.</summary>
    public void SetDiagonal(Matrix variances) => Scale([.. Enumerable.Range(0, variances.Columns).Select(unit => Math.Sqrt(variances[0, unit] / this[unit, unit]))]);

    protected abstract void Scale(double[] factors);
}

/// <summary>A matrix stored entry by entry.</summary>
internal sealed class FullUnitMatrix(Dense dense) : UnitMatrix
{
    private Scratch _store, _root;
    private Matrix _values;
    private FullUnitMatrix? _inverse;
    private bool _inverted;

    public override double this[int row, int column] => _values[row, column];

    public static InvalidInputException Singular(Labels labels, int unit) => new(
        $"The long-run covariance is singular at unit {labels.Units[unit]}: its errors are a combination of other units', or the " +
        "sample is too short for this many units. Use `--lrv factor`, a smaller `--bandwidth` with a kernel, or leave the unit " +
        "out with `--exclude-units`.");

    /// <summary>The storage, for the caller to fill in full.</summary>
    public Matrix Reset(int units)
    {
        _inverted = false;
        return _values = _store.Shape(units, units);
    }

    public override UnitMatrix Inverse(Labels labels)
    {
        _inverse ??= new FullUnitMatrix(dense);
        if (!_inverted)
        {
            var root = _root.CopyOf(_values);
            if (dense.Factor(root) < root.Rows)
                throw Singular(labels, Cholesky.FirstDropped(root));
            dense.Invert(_inverse.Reset(root.Rows), root);
            _inverted = true;
        }

        return _inverse;
    }

    public override void Weigh(in Matrix result, in Matrix series) => dense.Multiply(result, series, _values);

    protected override void Scale(double[] factors)
    {
        for (var j = 0; j < factors.Length; j++)
        {
            for (var i = 0; i < factors.Length; i++)
                _values[i, j] *= factors[i] * factors[j];
        }
    }
}

/// <summary>A positive diagonal, plus or minus L L' for loadings L with few columns. It takes memory linear in the units.</summary>
internal sealed class LowRankUnitMatrix(Dense dense, int sign) : UnitMatrix
{
    private Scratch _diagonalStore, _loadingStore, _core, _scores;
    private LowRankUnitMatrix? _inverse;
    private bool _inverted;

    /// <summary>1 or -1.</summary>
    public int Sign => sign;

    public Matrix Diagonal { get; private set; }

    public Matrix Loadings { get; private set; }

    public override double this[int row, int column]
    {
        get
        {
            var loadings = Loadings;
            double sum = 0;
            for (var f = 0; f < loadings.Columns; f++)
                sum += loadings[row, f] * loadings[column, f];
            return (sign * sum) + (row == column ? Diagonal[row] : 0);
        }
    }

    /// <summary>Shapes <see cref="Diagonal"/> and <see cref="Loadings"/>, for the caller to fill.</summary>
    public void Reset(int units, int factors)
    {
        _inverted = false;
        Diagonal = _diagonalStore.Shape(units, 1);
        Loadings = _loadingStore.Shape(units, factors);
    }

    /// <summary>By Woodbury's identity, the inverse has the same form with the other sign.</summary>
    public override UnitMatrix Inverse(Labels labels)
    {
        _inverse ??= new LowRankUnitMatrix(dense, -sign);
        if (_inverted)
            return _inverse;

        var factors = Loadings.Columns;
        _inverse.Reset(Diagonal.Rows, factors);
        var scaled = _inverse.Loadings;
        for (var i = 0; i < Diagonal.Rows; i++)
        {
            var reciprocal = _inverse.Diagonal[i] = 1 / Diagonal[i];
            for (var f = 0; f < factors; f++)
                scaled[i, f] = Loadings[i, f] * reciprocal;
        }

        var core = _core.Shape(factors, factors);
        dense.Cross(core, Loadings, scaled);
        for (var f = 0; f < factors; f++)
        {
            for (var g = f; g < factors; g++)
                core[g, f] = (f == g ? 1 : 0) + (sign * core[g, f]);
        }

        dense.Factor(core);
        dense.DivideByTranspose(scaled, core);
        _inverted = true;
        return _inverse;
    }

    public override void Weigh(in Matrix result, in Matrix series)
    {
        for (var i = 0; i < series.Columns; i++)
            dense.Multiply(result.Column(i), series.Column(i), Diagonal.RowRange(i, 1));
        var scores = _scores.Shape(series.Rows, Loadings.Columns);
        dense.Multiply(scores, series, Loadings);
        dense.AddOuter(result, scores, Loadings, sign);
    }

    protected override void Scale(double[] factors)
    {
        for (var i = 0; i < factors.Length; i++)
        {
            Diagonal[i] *= factors[i] * factors[i];
            for (var f = 0; f < Loadings.Columns; f++)
                Loadings[i, f] *= factors[i];
        }
    }
}
