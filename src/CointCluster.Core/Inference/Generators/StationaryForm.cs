using CointCluster.Core.Tests;
using static CointCluster.Core.Numerics.Algebra;

namespace CointCluster.Core.Inference;

/// <summary>A panel as series that are stationary under a test's null, at unit variance; and the estimates of each unit's VAR in such series.</summary>
/// <remarks>
/// A unit's parameters are the VAR's coefficients, lag by lag and variable by variable, and then each variable's drift in standard deviations.
/// The coefficients are those of uncorrelated combinations of the variables, so that each can be judged without the others.
/// </remarks>
internal sealed class StationaryForm
{
    private const int LongestOrder = 8, RowsPerCoefficient = 5;

    /// <summary>The fewest periods for VARs beside the levels, which else take too many degrees of freedom and make tests reject too often.</summary>
    private const int LevelsFrom = 50;

    private const double LeastDeviation = 1e-6;

    private readonly NullModel _model;
    private readonly TestFamilySpec _spec;
    private readonly int _lost;
    private readonly (LeastSquares OfLevels, LeastSquares OfChanges, Matrix AtStart)[] _terms;

    /// <summary>If the alternative is that levels revert, the VARs are estimated beside the lagged levels and this many trend terms; else 0.</summary>
    /// <remarks>Without those, the lags of a stationary series' differences would imitate its reverting, at a cost in power.</remarks>
    private readonly int _levelTerms;
    private readonly Matrix[] _rotations;
    private readonly NestedRegression _regression = new();
    private Scratch _cleared, _shares, _levels, _rotated;

    public StationaryForm(TestFamily family, NullModel model)
    {
        _model = model;
        _spec = family.Spec;
        Variables = family.Spec.Variables;
        var mayRevert = family.Spec.Kind is FamilyKind.UnitRoot or FamilyKind.Cointegration or FamilyKind.Rank;
        _levelTerms = mayRevert ? Math.Max(family.Spec.Trend.Terms(), 1) : 0;
        var lost = _lost = model.Integrated.Contains(true) ? 1 : 0;
        Series = new Matrix(model.Series.Rows - lost, model.Series.Columns);
        TypicalRows = Enumerable.Range(0, Units).Select(unit => RowsOf(unit).Length).Order().ElementAt(Units / 2);
        Order = OrderFor(TypicalRows);

        (LeastSquares, LeastSquares, Matrix) Terms(Matrix dummies)
        {
            var rows = dummies.Rows - lost;
            var current = dummies.RowRange(lost, rows);
            var inChanges = family.ClearsDummies ? current - dummies.RowRange(0, rows) : current;
            var inLevels = Join(TrendColumns(dummies.Rows, family.Spec.Trend.Terms()), dummies);
            return (new(inLevels.RowRange(lost, rows)), new(Join(TrendColumns(rows, 1), inChanges)), inLevels.RowRange(0, 1));
        }

        _terms = [.. (_spec.Patterns?.Patterns.Select(pattern => pattern.DummyColumns()) ?? [new Matrix(model.Series.Rows, 0)]).Select(Terms)];
        Scales = new double[Series.Columns];
        Starts = new double[Series.Columns];
        for (var column = 0; column < Series.Columns; column++)
            Load(column);
        _rotations = [.. Enumerable.Range(0, Units).Select(Rotation)];
        Places = new int[Units];
        foreach (var (place, unit) in Enumerable.Range(0, Units).Order(ColumnOrder.Of(unit => Unit(Series, unit))).Index())
            Places[unit] = place;
    }

    public int Variables { get; }

    public int Units => Series.Columns / Variables;

    /// <summary>The rows of the median unit.</summary>
    public int TypicalRows { get; }

    /// <summary>The VARs' order, in all units that are long enough. It is generous: calibration takes out coefficients that are only noise.</summary>
    public int Order { get; }

    public int Coefficients => Variables * Variables * Order;

    /// <summary>The differences of the integrated variables with their drift, and the levels of the others, all without their other terms.</summary>
    public Matrix Series { get; }

    /// <summary>What each column was divided by.</summary>
    public double[] Scales { get; }

    /// <summary>Each column's first level; a stationary one's is less its deterministic terms.</summary>
    public double[] Starts { get; }

    /// <summary>Each unit's place in an order of their values. Its own random numbers go by that, so that names and order change no draw.</summary>
    public int[] Places { get; }

    /// <summary>A unit's periods in the sample.</summary>
    public Stretch RunOf(int unit) => _spec.RunOf(unit, _model.Series.Rows);

    /// <summary>A unit's rows of <see cref="Series"/>, which is zero on the other rows.</summary>
    public Stretch RowsOf(int unit) => RunOf(unit) with { End = RunOf(unit).End - _lost };

    public Matrix Unit(in Matrix panel, int unit) => RowsOf(unit).Of(panel.ColumnRange(unit * Variables, Variables));

    /// <summary>Units with the same number have the same deterministic terms.</summary>
    public int Pattern(int unit) => _spec.PatternOf(unit);

    /// <summary>An orthonormal basis of a series' deterministic terms. An integrated one's begins with the constant of its differences.</summary>
    public Matrix Basis(int unit, int variable) => Terms(unit, variable).Basis;

    /// <summary>Estimates each unit's parameters, as a column, by least squares on a panel like <see cref="Series"/>.</summary>
    public Matrix Estimate(in Matrix panel)
    {
        var parameters = new Matrix(Coefficients + Variables, Units);
        for (var unit = 0; unit < Units; unit++)
        {
            var cleared = _cleared.CopyOf(Unit(panel, unit));
            for (var j = 0; j < Variables; j++)
            {
                var basis = Basis(unit, j);
                if (basis.Columns == 0)
                    continue;
                var shares = _shares.Shape(basis.Columns, 1);
                Dense.Serial.Cross(shares, basis, cleared.Column(j));
                Dense.Serial.AddProduct(cleared.Column(j), basis, shares, -1);
                if (_model.Integrated[j])
                    parameters[Coefficients + j, unit] = shares[0] / Math.Sqrt(Math.Max(cleared.Column(j).Squares, double.Epsilon));
            }

            var levels = _levelTerms == 0 || RunOf(unit).Length < LevelsFrom ? default : Levels(cleared, parameters.Span(unit)[Coefficients..]);
            var rotated = _rotated.Shape(cleared.Rows, Variables);
            Dense.Serial.Multiply(rotated, cleared, _rotations[unit]);
            for (var equation = 0; equation < Variables; equation++)
                Regress(rotated, levels, equation, parameters.Span(unit));
        }

        return parameters;
    }

    /// <summary>A unit's coefficients as those of its own variables: a row for each equation, and lag 1's columns first.</summary>
    public Matrix Unrotated(Matrix parameters, int unit)
    {
        var m = Variables;
        var rotated = Build(m, m * Order, (equation, column) => parameters[(column * m) + equation, unit]);
        if (m == 1 || rotated.Squares == 0)
            return rotated;
        var transposed = _rotations[unit].T;
        return transposed.SolveGeneral(rotated) * Kronecker(Identity(Order), transposed);
    }

    private int OrderFor(int rows) => Math.Clamp(Math.Min(Roots.Cube(rows), rows / (RowsPerCoefficient * Variables)), 1, LongestOrder);

    /// <summary>The columns that clear each variable of those after it, at unit variance. One that follows its own past alone is left as it is.</summary>
    private Matrix Rotation(int unit)
    {
        var series = Unit(Series, unit).Centred();
        var rotation = Identity(Variables);
        var all = Enumerable.Range(0, Variables).ToList();
        foreach (var j in all.Where(j => !_model.OwnLagsOnly[j]))
        {
            var others = all.FindAll(other => other > j || _model.OwnLagsOnly[other]);
            var coefficients = new LeastSquares(Build(series.Rows, others.Count, (t, i) => series[t, others[i]])).Coefficients(series.Column(j));
            foreach (var (i, other) in others.Index())
                rotation[other, j] = -coefficients[i];
            var deviation = Math.Sqrt((series * rotation.Column(j)).Squares / series.Rows);
            (rotation.Column(j) / Math.Max(deviation, LeastDeviation)).CopyTo(rotation.Column(j));
        }

        return rotation;
    }

    /// <summary>Row t sums the differences before it, with their drift but none of their dummies' effects.</summary>
    private Matrix Levels(in Matrix cleared, ReadOnlySpan<double> drifts)
    {
        var levels = _levels.Zeros(cleared.Rows, Variables);
        for (var j = 0; j < Variables; j++)
        {
            var drift = _levelTerms == 2 ? 0 : drifts[j] * Math.Sqrt(cleared.Column(j).Squares / cleared.Rows);
            for (var t = 1; t < cleared.Rows; t++)
                levels[t, j] = levels[t - 1, j] + cleared[t - 1, j] + drift;
        }

        return levels;
    }

    private void Regress(in Matrix cleared, in Matrix levels, int equation, Span<double> parameters)
    {
        var first = _model.OwnLagsOnly[equation] ? equation : 0;
        var count = _model.OwnLagsOnly[equation] ? 1 : Variables;
        var order = Math.Min(Order, OrderFor(cleared.Rows));
        var levelTerms = levels.Columns > 0 ? _levelTerms : 0;
        _regression.Start(cleared.Rows - order, (count * (order + 1)) + levelTerms + 1);
        _regression.AddLags(cleared.ColumnRange(first, count), order);
        _regression.AddTerms(0, levelTerms);
        for (var j = first; j < first + count && levelTerms > 0; j++)
            _regression.Add(levels.ColumnRange(j, _model.Integrated[j] ? 1 : 0), order);
        _regression.Add(cleared.Column(equation), order);
        _regression.Fit();

        var coefficients = _regression.Coefficients();
        for (var i = 0; i < count * order; i++)
        {
            var (lag, variable) = Math.DivRem(i, count);
            parameters[(((lag * Variables) + first + variable) * Variables) + equation] = coefficients[i];
        }
    }

    private LeastSquares Terms(int unit, int variable)
    {
        var terms = _terms[Pattern(unit)];
        return _model.Integrated[variable] ? terms.OfChanges : terms.OfLevels;
    }

    private void Load(int column)
    {
        var (unit, variable) = Math.DivRem(column, Variables);
        var series = RowsOf(unit).Of(Series.Column(column));
        var rows = series.Rows;
        var levels = RunOf(unit).Of(_model.Series.Column(column));
        var current = levels.RowRange(levels.Rows - rows, rows);
        var values = _model.Integrated[variable] ? current - levels.RowRange(0, rows) : current;
        var terms = Terms(unit, variable);
        var residuals = terms.Residuals(values);
        var coefficients = terms.Coefficients(values);
        var drift = _model.Integrated[variable] ? coefficients[0] : 0;

        Starts[column] = levels[0] - (_model.Integrated[variable] ? 0 : (_terms[Pattern(unit)].AtStart * coefficients)[0]);
        Scales[column] = Math.Max(Math.Sqrt(residuals.Squares / rows), 1 / Limits.Magnitude / Limits.Magnitude);
        for (var t = 0; t < rows; t++)
            series[t] = (residuals[t] + drift) / Scales[column];
    }
}
