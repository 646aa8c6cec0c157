namespace CointCluster.Core.Tests;

/// <summary>The tests of one null hypothesis, on one reusable workspace. A panel has each unit's variables side by side, the response first.</summary>
/// <remarks>In an unbalanced panel each unit has one run of periods, and its values are missing outside that.</remarks>
internal abstract class TestFamily(TestFamilySpec spec)
{
    private readonly Matrix?[] _dummyBases = new Matrix?[spec.Patterns?.Patterns.Length ?? 0];
    private readonly Dictionary<(int Test, int Rows, int Pattern), QuantileNull?> _unitNulls = [];
    private Scratch _figures, _prepared, _means, _shares, _detrended;

    public TestFamilySpec Spec => spec;

    /// <summary>How many figures a unit has.</summary>
    public abstract int Width { get; }

    public abstract UnitTest[] UnitTests { get; }

    public abstract PanelTest[] PanelTests { get; }

    /// <summary>How many variables, from the first on, are white noise when the null is simulated. The others are random walks.</summary>
    public virtual int StationaryUnderNull => 0;

    /// <summary>Whether dummies move the levels, and are taken out first. If not, they enter the family's own regressions of differences.</summary>
    public virtual bool ClearsDummies => true;

    /// <summary>The most draws of a unit's null distribution, and their most periods. A longer sample without dummies takes that length's.</summary>
    public virtual (int Draws, int Periods) LargestNull => (UnitNulls.Draws, UnitNulls.LongestSimulated);

    public abstract Hypothesis PanelNull(string term);

    /// <summary>The fewest periods that its regressions need, without any dummies.</summary>
    public abstract long FewestPeriods(bool panel);

    /// <param name="unit">Its number, which says whose dummies it has.</param>
    /// <param name="forPanel">Whether to go on to those that only panel tests use.</param>
    /// <exception cref="InvalidInputException">The unit cannot be tested; the message need not name it.</exception>
    public abstract void Measure(in Matrix series, int unit, Span<double> figures, bool forPanel);

    /// <summary>The figures that other programs print, by the names of the tests that have any.</summary>
    public virtual Dictionary<string, PublishedForm> Published(Matrix panel, Matrix figures) => [];

    /// <summary>The null as a model of the observed panel.</summary>
    public virtual NullModel ModelOf(Matrix panel) => new(panel, IntegratedFrom(StationaryUnderNull), new bool[spec.Variables]);

    /// <summary>The panel without its time effects and dummies, valid until the next call.</summary>
    public Matrix Prepare(in Matrix panel, int firstUnit = 0)
    {
        var m = spec.Variables;
        var units = panel.Columns / m;
        var removesMeans = spec.UsedUp == UsedUp.PeriodMeans && units > 1;
        var dummies = ClearsDummies && spec.Dummies > 0 ? spec.Patterns : null;
        if (!removesMeans && dummies is null)
            return panel;

        var prepared = _prepared.CopyOf(panel);
        for (var j = 0; j < m && removesMeans; j++)
            PeriodMeans.Remove(prepared.EveryNthColumn(j, m), ref _means);
        for (var unit = 0; unit < units && dummies is not null; unit++)
            Clear(spec.RunOf(firstUnit + unit, panel.Rows).Of(prepared.ColumnRange(unit * m, m)), Basis(dummies, dummies.PatternOf(firstUnit + unit)));
        return prepared;
    }

    /// <summary>Every unit's figures, as a column each, valid until the next call.</summary>
    /// <param name="forPanel">Whether to go on to the figures that only panel tests use.</param>
    /// <param name="faults">Takes each unit that cannot be tested, with the reason. Without it the first is thrown.</param>
    public Matrix MeasureAll(in Matrix panel, bool forPanel, List<(int Unit, string Reason)>? faults = null)
    {
        var figures = _figures.Zeros(Width, panel.Columns / spec.Variables);
        for (var unit = 0; unit < figures.Columns; unit++)
        {
            try
            {
                Measure(spec.Unit(panel, unit), unit, figures.Span(unit), forPanel);
            }
            catch (InvalidInputException error) when (faults is not null)
            {
                faults.Add((unit, error.Message));
            }
        }

        return figures;
    }

    public PanelStatistic[] PanelStatistics(int[] tests, Matrix panel, Matrix figures)
    {
        var means = Means(figures);
        return Array.ConvertAll(tests, test => PanelTests[test] switch
        {
            MeanTest ofMeans => new PanelStatistic(ofMeans.OfMeans(means), Lags: CommonLags(panel.Rows)),
            FisherTest fisher => new PanelStatistic(Fisher(fisher.UnitTest, figures), Lags: spec.Lags),
            var whole => ((WholePanelTest)whole).Of(panel),
        });
    }

    /// <summary>Fisher's combination of one unit test's p-values; not a number if a unit's test has no known distribution.</summary>
    public double Fisher(int unitTest, in Matrix figures)
    {
        var test = UnitTests[unitTest];
        double sum = 0;
        for (var unit = 0; unit < figures.Columns; unit++)
            sum += FisherTerm(unitTest, unit, figures[test.Statistic, unit], (int)figures[test.Rows, unit]);
        return sum;
    }

    public static double[] Means(in Matrix figures)
    {
        var means = new double[figures.Rows];
        for (var unit = 0; unit < figures.Columns; unit++)
        {
            for (var i = 0; i < means.Length; i++)
                means[i] += figures[i, unit] / figures.Columns;
        }

        return means;
    }

    /// <summary>The lags that all units' figures have in common, if any.</summary>
    protected virtual int? CommonLags(int periods) => spec.Lags;

    protected bool[] IntegratedFrom(int first) => [.. Enumerable.Range(0, spec.Variables).Select(j => j >= first)];

    /// <summary>Minus twice the logarithm of a unit test's p-value.</summary>
    protected double FisherTerm(int unitTest, int unit, double statistic, int rows)
    {
        var pattern = spec.UnitQuantiles is { Length: > 1 } ? spec.PatternOf(unit) : 0;
        if (!_unitNulls.TryGetValue((unitTest, rows, pattern), out var distribution))
        {
            var test = UnitTests[unitTest];
            distribution = spec.UnitQuantiles is { } quantiles ? new QuantileNull(quantiles[pattern][unitTest], test.RightTail, NullTable.Draws)
                : test.Case is { } tabulated ? NullTable.Find(tabulated, rows)
                : null;
            _unitNulls[(unitTest, rows, pattern)] = distribution;
        }

        return -2 * Math.Log(distribution?.Extrapolated(statistic) ?? double.NaN);
    }

    /// <summary>How many deterministic terms a unit has, without dummies that add nothing there.</summary>
    protected int TermsOf(int unit) =>
        spec is { Dummies: > 0, Patterns: { } dummies } ? (int)Math.Round(Basis(dummies, dummies.PatternOf(unit)).Squares) : spec.Trend.Terms();

    /// <summary>Each series less its mean or line over its own periods.</summary>
    protected Matrix DetrendAll(in Matrix panel, ref Scratch store)
    {
        if (!spec.IsUnbalanced)
            return SeriesTests.Detrend(panel, spec.Trend, ref store);
        var all = store.CopyOf(panel);
        for (var unit = 0; unit < panel.Columns / spec.Variables; unit++)
            SeriesTests.Detrend(spec.Unit(panel, unit), spec.Trend, ref _detrended).CopyTo(spec.Unit(all, unit));
        return all;
    }

    private Matrix Basis(UnitPatterns dummies, int pattern) => _dummyBases[pattern] ??= new LeastSquares(
        Algebra.Join(Algebra.TrendColumns(dummies.Patterns[pattern].Periods.Length, spec.Trend.Terms()), dummies.Patterns[pattern].DummyColumns())).Basis;

    private void Clear(in Matrix series, Matrix basis)
    {
        var shares = _shares.Shape(basis.Columns, series.Columns);
        Dense.Serial.Cross(shares, basis, series);
        Dense.Serial.AddProduct(series, basis, shares, -1);
    }
}
