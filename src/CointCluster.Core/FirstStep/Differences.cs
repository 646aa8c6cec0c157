namespace CointCluster.Core.FirstStep;

/// <summary>First differences of some regressors, centred when the model has a constant.</summary>
internal sealed class Differences(Dense dense)
{
    private Scratch _values;
    private ColumnScale[] _scales = [];
    private bool _centre;

    /// <summary>The differences: row t holds the change from period t to t + 1.</summary>
    public Matrix Values { get; private set; }

    public ColumnScale Scale(int series) => _scales[series];

    public void Reset(Specification spec, int series)
    {
        Values = _values.Shape(spec.Shape.Periods - 1, series);
        _centre = spec.HasConstant;
        if (_scales.Length < series)
            _scales = new ColumnScale[series];
    }

    /// <param name="levels">One column.</param>
    /// <param name="knownDrift">As in <see cref="PanelSample.Drift"/>.</param>
    /// <param name="runs">Where the levels are not missing; null for everywhere. A change across a gap is left undefined.</param>
    public void Set(int series, in Matrix levels, double knownDrift, Stretch[]? runs = null)
    {
        ReadOnlySpan<Stretch> observed = runs ?? (ReadOnlySpan<Stretch>)[new Stretch(0, levels.Rows)];
        double total = 0, largest = 0;
        foreach (var run in observed)
        {
            double first = levels[run.Start], last = levels[run.End - 1];
            total += last - first;
            largest = Math.Max(largest, Math.Max(Math.Abs(first), Math.Abs(last)));
        }

        var count = Coverage.Count(observed, before: 1);
        var mean = _centre ? total / count : 0;
        var squares = dense.Difference(Values.Column(series), levels, mean);
        if (runs is not null)
            squares = SquaresWithin(Values.Span(series), runs);
        _scales[series] = ColumnScale.Of(mean - knownDrift, squares, largest, count);
    }

    private static double SquaresWithin(ReadOnlySpan<double> changes, Stretch[] runs)
    {
        double squares = 0;
        foreach (var run in runs)
        {
            foreach (var change in changes[run.Start..(run.End - 1)])
                squares += change * change;
        }

        return squares;
    }
}

/// <summary>What was subtracted from a column, its remaining sum of squares, and how much of that rounding could explain.</summary>
internal readonly record struct ColumnScale(double Centre, double Squares, double Noise)
{
    /// <summary>The residual sum of squares up to which a column adds nothing to the others.</summary>
    public double Floor => (Cholesky.RankTolerance * Squares) + Noise;

    /// <summary>The scale of a column computed from numbers as large as <paramref name="level"/>.</summary>
    public static ColumnScale Of(double centre, double squares, double level, int rows)
    {
        const double Rounding = 16 * 2.2e-16;
        return new ColumnScale(centre, squares, Rounding * Rounding * ((level * level * rows) + squares));
    }
}
