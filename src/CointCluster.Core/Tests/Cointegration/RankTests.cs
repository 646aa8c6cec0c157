using CointCluster.Core.Estimators;

namespace CointCluster.Core.Tests;

/// <summary>Johansen's trace and maximum eigenvalue tests of one rank for each unit, and Fisher's combinations of them for the panel.</summary>
internal sealed class RankTests : TestFamily
{
    private const int Trace = 0, MaxEigen = 1, Lags = 2, Rows = 3;

    private readonly NestedRegression _regression = new();
    private readonly SymmetricEigen _eigen = new(Dense.Serial);
    private readonly Matrix[] _dummies;
    private Scratch _levels, _changes, _explained, _moments, _root;

    public RankTests(TestFamilySpec spec)
        : base(spec)
    {
        UnitTest Test(string name, Tabulated statistic, int place) =>
            new(name, new NullCase(statistic, spec.Trend, spec.Drift, spec.Variables - Rank), place, Lags, Rows, _ => Hypothesis.Rank(Rank));
        UnitTests = [Test("trace", Tabulated.Trace, Trace), Test("max-eigen", Tabulated.MaxEigen, MaxEigen)];
        PanelTests = [.. UnitTests.Select((test, i) => new FisherTest($"fisher-{test.Name}", i) { Df = units => 2 * units })];
        _dummies = Array.ConvertAll(spec.Patterns?.Patterns ?? [], pattern => pattern.DummyColumns());
    }

    public override int Width => Rows + 1;

    public override UnitTest[] UnitTests { get; }

    public override PanelTest[] PanelTests { get; }

    public override int StationaryUnderNull => Rank;

    public override bool ClearsDummies => false;

    private int Rank => Spec.Rank ?? 0;

    private int RestrictedTerms => Spec.Trend is Trend.RestrictedConstant or Trend.RestrictedTrend ? 1 : 0;

    public override Hypothesis PanelNull(string term) => Hypothesis.RankOfAll(Rank);

    public override long FewestPeriods(bool panel) =>
        (Spec.Lags ?? 0L) + 1 + Math.Max(SeriesTests.FewestRows, (((Spec.Lags ?? 0L) + 2) * Spec.Variables) + 5);

    public override void Measure(in Matrix series, int unit, Span<double> figures, bool forPanel)
    {
        var m = Spec.Variables;
        var terms = Spec.Trend.Terms();
        var levels = SeriesTests.Detrend(series, terms == 0 ? Trend.None : terms == 1 ? Trend.Constant : Trend.Linear, ref _levels);
        var changes = SeriesTests.Differences(levels, ref _changes);
        var lags = Spec.Lags ?? ChooseLags(levels, changes, unit);

        var free = terms - RestrictedTerms;
        Start(changes, unit, free, lags);
        _regression.AddLags(changes, lags);
        _regression.AddTerms(free, terms);
        _regression.Add(levels, lags);
        _regression.Add(changes, lags);
        _regression.Fit();

        // The roots of the changes' explained moments over their unexplained ones are l / (1 - l), for Johansen's eigenvalues l.
        var root = _regression.Root;
        var first = root.Rows - m;
        ModelOptions.Require(Cholesky.FirstDropped(root.Block(first - m, first - m, 2 * m, 2 * m)) < 0, ReducedRank.Deterministic);
        var explained = _explained.Shape(m + RestrictedTerms, m);
        root.Block(first, first - explained.Rows, m, explained.Rows).TransposeTo(explained);
        Dense.Serial.DivideByTranspose(explained, root.Block(first, first, m, m));
        var moments = _moments.Shape(m, m);
        Dense.Serial.Gram(moments, explained);
        _eigen.Decompose(moments);

        figures[MaxEigen] = LikelihoodRatio(Rank, Rank + 1);
        figures[Trace] = LikelihoodRatio(Rank, m);
        figures[Lags] = lags;
        figures[Rows] = _regression.Rows;
    }

    /// <summary>Each unit's estimated relations, and then as its common trends the variables that count least in those. The tests are the same.</summary>
    public override NullModel ModelOf(Matrix panel)
    {
        int m = Spec.Variables, rank = Rank;
        if (rank == 0)
            return base.ModelOf(panel);
        var figures = MeasureAll(panel, forPanel: false);
        var combined = new Matrix(panel.Rows, panel.Columns);
        var weights = new double[m];
        for (var unit = 0; unit < figures.Columns; unit++)
        {
            var series = Spec.Unit(panel, unit);
            var lags = (int)figures[Lags, unit];
            var data = new UnitData(SpecOf(series.Rows), default, Algebra.Join(series, Dummies(unit, series.Rows)), []);
            var model = new ReducedRank(data.On(lags + 1, series.Rows - lags - 1), lags);
            var vectors = model.Vectors(rank);
            var relations = series * Algebra.Build(m, rank, (i, j) => vectors[0, j] < 0 ? -vectors[i, j] : vectors[i, j]);
            relations.CopyTo(Spec.Unit(combined, unit).ColumnRange(0, rank));

            var inDeviations = new LeastSquares(Algebra.Build(m, rank, (i, j) => vectors[i, j] * Math.Sqrt(model.ClearedChanges.Column(i).Squares))).Basis;
            for (var j = 0; j < m; j++)
                weights[j] += inDeviations.RowRange(j, 1).Squares;
        }

        foreach (var (place, variable) in Enumerable.Range(0, m).OrderBy(j => weights[j]).Take(m - rank).Index())
            panel.EveryNthColumn(variable, m).CopyTo(combined.EveryNthColumn(rank + place, m));
        return base.ModelOf(combined);
    }

    private double LikelihoodRatio(int from, int to)
    {
        double sum = 0;
        for (var rank = from; rank < to; rank++)
            sum += double.LogP1(Math.Max(_eigen[rank], 0));
        return _regression.Rows * sum;
    }

    /// <summary>Chooses the lags by the rule of <see cref="VarOrder"/>, on the workspace.</summary>
    private int ChooseLags(in Matrix levels, in Matrix changes, int unit)
    {
        var m = Spec.Variables;
        var most = VarOrder.Longest(SpecOf(levels.Rows)) - 1;
        Start(changes, unit, Spec.Trend.Terms(), most);
        _regression.Add(levels, most);
        _regression.AddLags(changes, most);
        _regression.Add(changes, most);
        _regression.Fit();

        var root = _regression.Root;
        var first = root.Rows - m;
        var unexplained = _moments.Zeros(m, m);
        for (var j = 0; j < m; j++)
            Dense.Serial.AddLowerOuter(unexplained.Block(j, j, m - j, m - j), root.Block(first + j, first + j, m - j, 1), 1);
        var best = 0;
        var least = double.PositiveInfinity;
        for (var lags = most; lags >= 0; lags--)
        {
            var factor = _root.CopyOf(unexplained);
            Dense.Serial.Factor(factor);
            var bic = Cholesky.LogDeterminant(factor) + (lags * m * m * Math.Log(_regression.Rows) / _regression.Rows);
            if (bic <= least)
                (best, least) = (lags, bic);
            Dense.Serial.AddLowerOuter(unexplained, root.Block(first, first - ((most - lags + 1) * m), m, m), 1);
        }

        return best;
    }

    private void Start(in Matrix changes, int unit, int terms, int lags)
    {
        _regression.Start(changes.Rows - lags, Spec.Trend.Terms() + Spec.Dummies + ((lags + 2) * Spec.Variables));
        _regression.AddTerms(0, terms);
        if (Spec.Dummies > 0)
            _regression.Add(Dummies(unit, changes.Rows + 1), lags + 1);
    }

    private Matrix Dummies(int unit, int periods) => Spec.Dummies > 0 ? _dummies[Spec.PatternOf(unit)] : new Matrix(periods, 0);

    private Specification SpecOf(int periods) =>
        new(new PanelShape(1, periods, Spec.Variables, Spec.Dummies, true, Responses: 0), Spec.Trend, ControlSet.Own, false, default);
}
