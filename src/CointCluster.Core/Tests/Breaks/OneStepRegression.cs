namespace CointCluster.Core.Tests;

/// <summary>One unit's regression in a <see cref="OneStepModel"/>, on a reusable workspace. It is fitted on the early rows, and has errors in all.</summary>
/// <remarks>
/// The columns are the constant, x, any trend and the dummies; then the dummies' lags, the current and lagged differences of x, the lags of y,
/// and any further regressor. One that adds nothing is dropped.
/// </remarks>
internal sealed class OneStepRegression
{
    private Scratch _store, _gram, _coefficients, _errors, _basis;
    private Matrix _columns, _root;
    private int _count;

    public RowSet Rows { get; } = new();

    /// <summary>How many of the <see cref="Rows"/>, from the first, were fitted.</summary>
    public int Fitted { get; private set; }

    /// <summary>How many columns there are before the lags.</summary>
    public int Levels { get; private set; }

    /// <summary>The column of the first difference of x. The others follow, lag by lag.</summary>
    public int FirstChange { get; private set; }

    /// <summary>The column of y(t-1).</summary>
    public int FirstResponseLag { get; private set; }

    public Matrix Columns => _columns.ColumnRange(0, _count);

    /// <summary>How many columns were kept.</summary>
    public int Rank { get; private set; }

    public Matrix Coefficients { get; private set; }

    /// <summary>The errors of all rows, fitted or not.</summary>
    public Matrix Errors { get; private set; }

    /// <summary>The sum of the squares of the fitted rows' errors.</summary>
    public double Squares { get; private set; }

    /// <param name="sample">From <see cref="OneStepModel.ErrorsOf"/>, or a draw like it.</param>
    /// <param name="presample">The periods lost at the start of a run, if more than its lags take.</param>
    public void Load(PanelSample sample, OneStepModel model, int unit, int presample = 0)
    {
        var shape = sample.Shape;
        var data = sample.Unit(unit);
        var k = shape.Regressors;
        var lags = model.Lags[unit];
        Rows.Select(shape.RunsOf(unit), before: Math.Max(lags + 1, presample));
        _columns = _store.Shape(Rows.Count, model.TrendTerms + ((lags + 2) * shape.Width) + k);
        _count = 0;

        _columns.Span(_count++).Fill(1);
        Add(data.ColumnRange(0, k), 0);
        if (model.TrendTerms > 1)
            AddTrend();
        var dummies = data.ColumnRange(k + 1, shape.Dummies);
        Add(dummies, 0);
        Levels = _count;
        for (var lag = 1; lag <= lags + 1; lag++)
            Add(dummies, lag);
        FirstChange = _count;
        for (var lag = 0; lag <= lags; lag++)
            AddChanges(data.ColumnRange(0, k), lag);
        FirstResponseLag = _count;
        for (var lag = 1; lag <= lags + 1; lag++)
            Add(data.Column(k), lag);
        Rows.Gather(data.Span(k), 0, _columns.Span(_columns.Columns - 1));
    }

    /// <summary>Adds series with a row for each period. After <see cref="Load"/> there is room for as many as x has.</summary>
    public void Add(in Matrix series, int lag)
    {
        for (var j = 0; j < series.Columns; j++)
            Rows.Gather(series.Span(j), -lag, _columns.Span(_count++));
    }

    /// <param name="periods">How many, from the first, to fit on.</param>
    public void Fit(int periods)
    {
        for (Fitted = Rows.Count; Fitted > 0 && Rows[Fitted - 1] >= periods;)
            Fitted--;
        var fitted = Columns.RowRange(0, Fitted);
        _root = _gram.Shape(_count, _count);
        Dense.Serial.LowerGram(_root, fitted);
        Rank = Dense.Serial.Factor(_root);

        Errors = _errors.CopyOf(_columns.Column(_columns.Columns - 1));
        Coefficients = _coefficients.Shape(_count, 1);
        Dense.Serial.Cross(Coefficients, fitted, Errors.RowRange(0, Fitted));
        Cholesky.Solve(_root, Coefficients);
        Dense.Serial.AddProduct(Errors, Columns, Coefficients, -1);
        Squares = Errors.RowRange(0, Fitted).Squares;
    }

    /// <summary>The first columns, combined so that they are orthonormal on the fitted rows. Valid until the next call.</summary>
    public Matrix Basis(int columns)
    {
        var basis = _basis.CopyOf(_columns.ColumnRange(0, columns));
        Dense.Serial.DivideByTranspose(basis, _root.Block(0, 0, columns, columns));
        return basis;
    }

    private void AddTrend()
    {
        var trend = _columns.Span(_count++);
        for (var row = 0; row < trend.Length; row++)
            trend[row] = Rows[row] - Rows.First;
    }

    private void AddChanges(in Matrix levels, int lag)
    {
        for (var j = 0; j < levels.Columns; j++)
        {
            Span<double> series = levels.Span(j), changes = _columns.Span(_count++);
            for (var row = 0; row < changes.Length; row++)
                changes[row] = series[Rows[row] - lag] - series[Rows[row] - lag - 1];
        }
    }
}
