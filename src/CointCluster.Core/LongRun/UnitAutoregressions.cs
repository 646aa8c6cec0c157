namespace CointCluster.Core.LongRun;

/// <summary>One autoregression without intercept for each unit's errors, with its order tested down from the longest.</summary>
internal sealed class UnitAutoregressions(Dense dense)
{
    /// <summary>A sum of coefficients above this counts as this in <see cref="Gain"/>, and only there.</summary>
    public const double PersistenceCap = 0.97;

    private const double Critical = 1.96;

    private Scratch _coefficientStore, _windowMoments, _moments;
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

    public void Fit(in Matrix errors, LongRunSettings settings)
    {
        var longest = Longest = settings.LongestOrder(errors.Rows);
        var rows = errors.Rows - longest;
        if (Orders.Length != errors.Columns)
            Orders = new int[errors.Columns];
        _coefficients = _coefficientStore.Shape(longest, errors.Columns);
        Matrix windows = _windowMoments.Shape(longest + 1, longest + 1), root = _moments.Shape(longest + 1, longest + 1);
        for (var unit = 0; unit < errors.Columns; unit++)
        {
            // Window j is lag (longest - j). Reordered as lag 1, lag 2, ..., then the series itself,
            // the last row of one Cholesky factor holds every nested regression.
            ShiftedMoments.LowerGram(dense, windows, errors.Windows(unit, rows), series: 1);
            for (var j = 0; j < longest; j++)
            {
                for (var i = j; i < longest; i++)
                    root[i, j] = windows[longest - 1 - j, longest - 1 - i];
                root[longest, j] = windows[longest, longest - 1 - j];
            }

            root[longest, longest] = windows[longest, longest];
            dense.Factor(root);
            var order = Orders[unit] = settings.ArOrder ?? TestDown(root, rows);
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
}
