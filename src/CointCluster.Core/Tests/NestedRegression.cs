namespace CointCluster.Core.Tests;

/// <summary>Regressions of the last column on the first one, two and so on, from one factorization and on one reusable workspace.</summary>
/// <remarks>It works on moments, so the caller takes large levels and trends out of its columns first.</remarks>
internal sealed class NestedRegression
{
    private Scratch _store, _gram, _sum, _coefficients;
    private Matrix _columns, _root;
    private int _count;

    /// <summary>The rows of the regression, those of pooled units included.</summary>
    public int Rows { get; private set; }

    public int Regressors => _root.Rows - 1;

    /// <summary>The columns' moments, or after <see cref="Factor"/> their Cholesky factor, in the lower triangle.</summary>
    public Matrix Root => _root;

    /// <summary>Whether a regressor repeats earlier ones, or the fit is exact.</summary>
    public bool IsSingular => Cholesky.FirstDropped(_root) >= 0;

    /// <summary>The errors' variance, by degrees of freedom.</summary>
    public double Variance => Squares(Regressors) / (Rows - Regressors);

    /// <summary>The last regressor's sum of squares, cleared of the others.</summary>
    public double LastSquares => _root[Regressors - 1, Regressors - 1] * _root[Regressors - 1, Regressors - 1];

    public double LastSlope => _root[Regressors, Regressors - 1] / _root[Regressors - 1, Regressors - 1];

    public double LastT => _root[Regressors, Regressors - 1] / Math.Sqrt(Variance);

    public void Start(int rows, int capacity) => (_columns, _count) = (_store.Shape(rows, capacity), 0);

    /// <summary>Adds the columns' rows from <paramref name="first"/> on.</summary>
    public void Add(in Matrix columns, int first)
    {
        columns.RowRange(first, _columns.Rows).CopyTo(_columns.ColumnRange(_count, columns.Columns));
        _count += columns.Columns;
    }

    /// <summary>Adds lags 1 to <paramref name="lags"/> of some columns, for a regression that starts at that row.</summary>
    public void AddLags(in Matrix columns, int lags)
    {
        for (var lag = 1; lag <= lags; lag++)
            Add(columns, lags - lag);
    }

    /// <summary>Adds the constant (0) and the trend (1), as far as they lie in the range.</summary>
    public void AddTerms(int from, int to)
    {
        for (var term = Math.Max(from, 0); term < to; term++)
        {
            var column = _columns.Span(_count++);
            for (var t = 0; t < column.Length; t++)
                column[t] = term == 0 ? 1 : t - (column.Length / 2);
        }
    }

    /// <summary>Takes the columns' moments: afresh, or on top of those of earlier units.</summary>
    public void Take(bool pooled = false)
    {
        var gram = pooled ? _gram.Shape(_count, _count) : _root = _sum.Shape(_count, _count);
        Dense.Serial.LowerGram(gram, _columns.ColumnRange(0, _count));
        Rows = _columns.Rows + (pooled ? Rows : 0);
        for (var j = 0; j < _count && pooled; j++)
        {
            for (var i = j; i < _count; i++)
                _root[i, j] += gram[i, j];
        }
    }

    public void Factor() => Dense.Serial.Factor(_root);

    public void Fit()
    {
        Take();
        Factor();
    }

    /// <summary>Starts afresh with the first column as the response to the others.</summary>
    public void LoadFirstOnOthers(in Matrix columns)
    {
        Start(columns.Rows, columns.Columns);
        Add(columns.ColumnRange(1, columns.Columns - 1), 0);
        Add(columns.Column(0), 0);
    }

    /// <summary>The residuals of the first column on the others, valid until the next regression.</summary>
    public Matrix OfFirstOnOthers(in Matrix columns)
    {
        LoadFirstOnOthers(columns);
        Fit();
        ModelOptions.Require(!IsSingular, "the fit is exact, or a regressor repeats the others. Remove a variable.");
        return Residuals();
    }

    /// <summary>The residual sum of squares on the first few regressors.</summary>
    public double Squares(int regressors)
    {
        double sum = 0;
        for (var j = regressors; j <= Regressors; j++)
            sum += _root[Regressors, j] * _root[Regressors, j];
        return sum;
    }

    /// <summary>The first regressor's t ratio in the regression on the first few.</summary>
    public double FirstT(int regressors)
    {
        var weights = _coefficients.Zeros(regressors, 1);
        weights[0] = 1;
        Cholesky.SolveLower(_root.Block(0, 0, regressors, regressors), weights.Span(0));
        double slope = 0;
        for (var j = 0; j < regressors; j++)
            slope += weights[j] * _root[Regressors, j];
        return slope / Math.Sqrt(weights.Squares * Squares(regressors) / (Rows - regressors));
    }

    /// <summary>How many groups of regressors BIC keeps, after those that always stay.</summary>
    public int BestGroups(int always, int width)
    {
        var best = 0;
        var least = double.PositiveInfinity;
        for (var groups = 0; always + (groups * width) <= Regressors; groups++)
        {
            var bic = (Rows * Math.Log(Squares(always + (groups * width)))) + (groups * width * Math.Log(Rows));
            (best, least) = bic < least ? (groups, bic) : (best, least);
        }

        return best;
    }

    /// <summary>The coefficients of the regression on all regressors, valid until the next call.</summary>
    public Matrix Coefficients()
    {
        var coefficients = _coefficients.Shape(Regressors, 1);
        _root.Block(Regressors, 0, 1, Regressors).TransposeTo(coefficients);
        Cholesky.SolveUpper(_root.Block(0, 0, Regressors, Regressors), coefficients.Span(0));
        return coefficients;
    }

    /// <summary>The residuals. They take the response's place, so this may be called once for a fit.</summary>
    public Matrix Residuals()
    {
        Dense.Serial.AddProduct(_columns.Column(Regressors), _columns.ColumnRange(0, Regressors), Coefficients(), -1);
        return _columns.Column(Regressors);
    }
}
