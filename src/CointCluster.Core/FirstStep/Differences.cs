namespace CointCluster.Core.FirstStep;

/// <summary>First differences of some regressors, centred when the model has a constant.</summary>
internal sealed class Differences(Dense dense)
{
    private Scratch _values;
    private ColumnScale[] _scales = [];
    private bool _centre;

    /// <summary>Row t holds the change from period t to t + 1.</summary>
    public Matrix Values { get; private set; }

    public ColumnScale Scale(int series) => _scales[series];

    public void Reset(Specification spec, int series)
    {
        Values = _values.Shape(spec.Shape.Periods - 1, series);
        _centre = spec.HasConstant;
        if (_scales.Length < series)
            _scales = new ColumnScale[series];
    }

    public void Set(int series, in Matrix levels, double knownDrift)
    {
        double first = levels[0], last = levels[levels.Rows - 1];
        var mean = _centre ? (last - first) / Values.Rows : 0;
        var squares = dense.Difference(Values.Column(series), levels, mean);
        _scales[series] = ColumnScale.Of(mean - knownDrift, squares, Math.Max(Math.Abs(first), Math.Abs(last)), Values.Rows);
    }
}

/// <summary>What was subtracted from a column, its remaining sum of squares, and how much of that rounding could explain.</summary>
internal readonly record struct ColumnScale(double Centre, double Squares, double Noise)
{
    /// <summary>A column whose residual sum of squares is at most this adds nothing to the others.</summary>
    public double Floor => (Cholesky.RankTolerance * Squares) + Noise;

    /// <summary>The scale of a column computed from numbers as large as <paramref name="level"/>.</summary>
    public static ColumnScale Of(double centre, double squares, double level, int rows)
    {
        const double Rounding = 16 * 2.2e-16;
        return new ColumnScale(centre, squares, Rounding * Rounding * ((level * level * rows) + squares));
    }
}
