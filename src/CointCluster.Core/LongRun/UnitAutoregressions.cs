namespace CointCluster.Core.LongRun;

/// <summary>One autoregression without intercept for each unit's errors, with its order tested down from the longest.</summary>
internal sealed class UnitAutoregressions(Dense dense)
{
    /// <summary>The cap on a sum of coefficients in <see cref="Gain"/>, and only there.</summary>
    public const double PersistenceCap = 0.97;

    private const double Critical = 1.96;

    private readonly RowSet _rows = new();
    private Scratch _coefficientStore, _windowMoments, _moments, _gathered;
    private Matrix _coefficients;

    /// <summary>The longest order tried; all candidates use the rows after that many.</summary>
    public int Longest { get; private set; }

    public int[] Orders { get; private set; } = [];

    /// <summary>A unit's coefficients from lag 1 on: least squares, until a joint fit overwrites them.</summary>
    public Span<double> Coefficients(int unit) => _coefficients.Span(unit)[..Orders[unit]];

    public double Persistence(int unit)
    {
        double sum = 0;
        foreach (var coefficient in Coefficients(unit))
            sum += coefficient;
        return sum;
    }

    /// <summary>The long-run effect of one innovation.</summary>
    public double Gain(int unit) => 1 / (1 - Math.Min(Persistence(unit), PersistenceCap));

    /// <summary>The weights that turn consecutive errors, the oldest first, into an innovation.</summary>
    public Matrix Filter(int unit, ref Scratch store)
    {
        var coefficients = Coefficients(unit);
        var order = coefficients.Length;
        var filter = store.Shape(order + 1, 1);
        filter[order] = 1;
        for (var lag = 1; lag <= order; lag++)
            filter[order - lag] = -coefficients[lag - 1];
        return filter;
    }

    /// <param name="errors">A column for each unit.</param>
    /// <param name="present">For an unbalanced panel, 1 on each unit's own rows. No lag reaches across a gap.</param>
    public void Fit(in Matrix errors, LongRunSettings settings, in Matrix present = default)
    {
        Longest = settings.LongestOrder(errors.Rows);
        if (Orders.Length != errors.Columns)
            Orders = new int[errors.Columns];
        _coefficients = _coefficientStore.Shape(Longest, errors.Columns);
        for (var unit = 0; unit < errors.Columns; unit++)
        {
            var longest = present.Columns == 0 ? Longest : SelectRows(present.Span(unit), settings);
            var windows = errors.Windows(unit, errors.Rows - longest);
            if (present.Columns > 0)
                windows = _rows.Of(windows, -longest, ref _gathered);

            var root = Moments(windows);
            dense.Factor(root);
            var order = Orders[unit] = settings.ArOrder is null ? TestDown(root, windows.Rows) : longest;
            var coefficients = Coefficients(unit);
            for (var j = 0; j < order; j++)
                coefficients[j] = root[longest, j];
            Cholesky.SolveUpper(root.Block(0, 0, order, order), coefficients);
        }
    }

    private static int TestDown(in Matrix root, int rows)
    {
        var last = root.Rows - 1;
        var squares = root[last, last] * root[last, last];
        for (var order = last; order > 0; order--)
        {
            var explained = root[last, order - 1] * root[last, order - 1];
            if (explained > 0 && explained * (rows - order) >= Critical * Critical * squares)
                return order;
            squares += explained;
        }

        return 0;
    }

    /// <summary>Returns a unit's longest order: that for its number of rows, less any lags that would lose it half of them.</summary>
    private int SelectRows(ReadOnlySpan<double> present, LongRunSettings settings)
    {
        var all = _rows.Select(present, before: 0).Count;
        var longest = settings.LongestOrder(all);
        while (longest > 0 && 2 * _rows.Select(present, longest).Count < Math.Max(all, 2 * (longest + 2)))
            longest--;
        if (longest == 0)
            _rows.Select(present, before: 0);
        return longest;
    }

    /// <summary>The moments of lag 1, 2, ..., and then the series itself, so that one Cholesky factor holds every nested regression.</summary>
    private Matrix Moments(in Matrix windows)
    {
        var longest = windows.Columns - 1;
        Matrix gram = _windowMoments.Shape(longest + 1, longest + 1), reordered = _moments.Shape(longest + 1, longest + 1);

        // Windows that still overlap in memory are one series, slid by a row.
        if (windows.Stride == 1)
            ShiftedMoments.LowerGram(dense, gram, windows, series: 1);
        else
            dense.LowerGram(gram, windows);
        for (var j = 0; j < longest; j++)
        {
            for (var i = j; i < longest; i++)
                reordered[i, j] = gram[longest - 1 - j, longest - 1 - i];
            reordered[longest, j] = gram[longest, longest - 1 - j];
        }

        reordered[longest, longest] = gram[longest, longest];
        return reordered;
    }
}
