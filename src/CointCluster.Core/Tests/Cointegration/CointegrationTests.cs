using CointCluster.Core.LongRun;

namespace CointCluster.Core.Tests;

/// <summary>Engle-Granger and Phillips-Ouliaris for each unit; Pedroni's seven, Westerlund's four and Kao's ADF for the panel.</summary>
/// <remarks>Every pooled sum weights a unit by its own long-run variance, so that no unit's scale matters.</remarks>
internal sealed class CointegrationTests : TestFamily
{
    private const int Adf = 0, AdfLags = 1, AdfRows = 2, Rho = 3, T = 4, KernelLags = 5, Rows = 6;
    private const int Squares = 7, Score = 8, Long = 9, GroupT = 10, AdfSquares = 11, AdfScore = 12, AdfVariance = 13;
    private const int EcmT = 14, EcmAlpha = 15, EcmSquares = 16, EcmScore = 17, EcmLags = 18;

    /// <summary>A floor on one less the sum of an error-correction model's own lags, which it is divided by.</summary>
    private const double LeastGain = 0.05;

    private static readonly MeanTest[] Pedroni =
    [
        new("pedroni-panel-v", m => 1 / m[Squares], RightTail: true),
        new("pedroni-panel-rho", m => m[Score] / m[Squares]),
        new("pedroni-panel-pp", m => m[Score] / Math.Sqrt(m[Long] * m[Squares])),
        new("pedroni-panel-adf", m => m[AdfScore] / Math.Sqrt(m[AdfVariance] * m[AdfSquares])),
        new("pedroni-group-rho", m => m[Rho]),
        new("pedroni-group-pp", m => m[GroupT]),
        new("pedroni-group-adf", m => m[Adf]),
    ];

    private static readonly MeanTest[] Westerlund =
    [
        new("westerlund-gt", m => m[EcmT]),
        new("westerlund-ga", m => m[EcmAlpha]),
        new("westerlund-pt", m => m[EcmScore] / Math.Sqrt(m[EcmSquares])),
        new("westerlund-pa", m => m[EcmScore] / m[EcmSquares]),
    ];

    private readonly SeriesTests _tests = new();
    private readonly NestedRegression _regression = new(), _static = new();
    private readonly KernelCovariance _kernel = new(Dense.Serial);
    private Scratch _levels, _changes, _centred, _pooledErrors;

    public CointegrationTests(TestFamilySpec spec)
        : base(spec)
    {
        UnitTest Test(string name, Tabulated statistic, int place, int lags, int rows) =>
            new(
                name,
                NullCase.OfResiduals(statistic, spec.Trend, spec.Drift, spec.Variables),
                place,
                lags,
                rows,
                _ => Hypothesis.NoCointegration(panel: false));
        UnitTests =
        [
            Test("engle-granger", Tabulated.Tau, Adf, AdfLags, AdfRows),
            Test("po-rho", Tabulated.Rho, Rho, KernelLags, Rows),
            Test("po-t", Tabulated.Tau, T, KernelLags, Rows),
        ];
        PanelTests = [.. Pedroni, .. Westerlund, new WholePanelTest("kao", Kao)];
    }

    public override int Width => EcmLags + 1;

    public override UnitTest[] UnitTests { get; }

    public override PanelTest[] PanelTests { get; }

    private int K => Spec.Variables - 1;

    public override Hypothesis PanelNull(string term) => Hypothesis.NoCointegration(panel: true);

    public override long FewestPeriods(bool panel)
    {
        var lags = Spec.Lags ?? 0L;
        var rows = panel ? ((lags + 2 + Spec.Leads) * Spec.Variables) + 4 : lags + Spec.Variables + 5;
        return lags + 1 + Math.Max(SeriesTests.FewestRows, rows);
    }

    public override void Measure(in Matrix series, int unit, Span<double> figures, bool forPanel)
    {
        var levels = SeriesTests.Detrend(series, Spec.Trend, ref _levels);
        var errors = _static.OfFirstOnOthers(levels);
        var lags = Spec.Autocovariances(series.Rows);
        var adf = _tests.Adf(errors, Trend.None, Spec.Lags);
        var pp = _tests.Corrected(errors, Trend.None, lags);
        var n = (double)pp.Plain.Rows;
        figures[Adf] = adf.T;
        figures[AdfLags] = adf.Lags;
        figures[AdfRows] = adf.Rows;
        figures[Rho] = pp.Rho;
        figures[T] = pp.T;
        figures[KernelLags] = lags;
        figures[Rows] = n;
        if (!forPanel)
            return;

        // Pedroni's L squared: the long-run variance of dy given dx.
        var changes = SeriesTests.Differences(levels, ref _changes);
        var weight = 1 / SeriesTests.LongRunVariance(_static.OfFirstOnOthers(Shocks(changes)), lags);
        figures[Squares] = weight * pp.Plain.LevelSquares / n / n;
        figures[Score] = weight * pp.Score / n;
        figures[Long] = weight * pp.Long;
        figures[GroupT] = pp.Score / Math.Sqrt(pp.Long * pp.Plain.LevelSquares);
        figures[AdfSquares] = weight * adf.LevelSquares / n / n;
        figures[AdfScore] = weight * adf.Slope * adf.LevelSquares / n;
        figures[AdfVariance] = weight * adf.Variance;
        ErrorCorrection(levels, changes, figures);
    }

    public override Dictionary<string, PublishedForm> Published(Matrix panel, Matrix figures)
    {
        var means = Means(figures);
        int[] lags = [.. Enumerable.Range(0, figures.Columns).Select(unit => (int)figures[EcmLags, unit])];
        var ofPedroni = Pedroni.Select(test => (test.Name, new PublishedForm(Math.Sqrt(figures.Columns) * test.OfMeans(means))));
        var ofWesterlund = Westerlund.Select(test => test.Name).Zip(Spec.IsUnbalanced ? [] : XtwestStatistics.Of(Spec, panel, lags));
        return ofPedroni.Concat(ofWesterlund).ToDictionary();
    }

    /// <summary>Kao's ADF: one regression for all units, and one autoregression for all their residuals.</summary>
    private PanelStatistic Kao(Matrix panel)
    {
        int m = Spec.Variables, units = panel.Columns / m;
        Matrix levels = DetrendAll(panel, ref _levels),
            errors = _pooledErrors.Shape(panel.Rows, units),
            shortRun = new(m, m),
            longRun = new(m, m);
        for (var i = 0; i < units; i++)
        {
            var unit = Spec.Unit(levels, i);
            var bartlett = new LongRunSettings(LongRunMethod.Kernel, null, null, Kernel.Bartlett, Spec.Autocovariances(unit.Rows) + 1, 0);
            _static.LoadFirstOnOthers(unit);
            _static.Take(pooled: i > 0);
            var shocks = Shocks(SeriesTests.Differences(unit, ref _changes));
            var omega = _kernel.Estimate(shocks, bartlett);
            shortRun = shortRun + shocks.Moments();
            longRun = longRun + Algebra.Build(m, m, (a, b) => omega[a, b]);
        }

        _static.Factor();
        var slopes = _static.Coefficients();
        for (var i = 0; i < units; i++)
        {
            levels.Column(i * m).CopyTo(errors.Column(i));
            Dense.Serial.AddProduct(errors.Column(i), levels.ColumnRange((i * m) + 1, K), slopes, -1);
        }

        // The variance of dy given dx, over its long-run variance.
        var ratio = longRun.Inverse()[0, 0] / shortRun.Inverse()[0, 0];
        var adf = _tests.PooledAdf(errors, [.. Enumerable.Range(0, units).Select(unit => Spec.RunOf(unit, panel.Rows))], Spec.Lags);
        return new PanelStatistic((adf.T + (Math.Sqrt(6 * units * ratio) / 2)) / Math.Sqrt((0.5 / ratio) + (0.3 * ratio)), Lags: adf.Lags);
    }

    private Matrix Shocks(in Matrix changes) =>
        SeriesTests.Detrend(changes, Spec.Drift || Spec.Trend == Trend.Linear ? Trend.Constant : Trend.None, ref _centred);

    /// <summary>Westerlund's regression of dy on y(t-1), x(t-1), dx and its leads, and lags of both differences.</summary>
    private void ErrorCorrection(in Matrix levels, in Matrix changes, Span<double> figures)
    {
        var m = Spec.Variables;
        var always = Spec.Trend.Terms() + ((2 + Spec.Leads) * K);
        void Fit(Matrix levels, Matrix changes, int lags, bool toChoose)
        {
            _regression.Start(changes.Rows - lags - Spec.Leads, always + (lags * m) + 2);
            _regression.AddTerms(0, Spec.Trend.Terms());
            _regression.Add(levels.ColumnRange(1, K), lags);
            for (var lead = 0; lead <= Spec.Leads; lead++)
                _regression.Add(changes.ColumnRange(1, K), lags + lead);
            _regression.Add(levels.ColumnRange(0, toChoose ? 1 : 0), lags);
            _regression.AddLags(changes, lags);
            _regression.Add(levels.ColumnRange(0, toChoose ? 0 : 1), lags);
            _regression.Add(changes.Column(0), lags);
            _regression.Fit();
        }

        if (Spec.Lags is null)
            Fit(levels, changes, SeriesTests.MostLags(levels.Rows - Spec.Leads, always + 1, m), toChoose: true);
        var chosen = Spec.Lags ?? _regression.BestGroups(always + 1, m);
        Fit(levels, changes, chosen, toChoose: false);
        var coefficients = _regression.Coefficients();
        var gain = 1.0;
        var n = (double)_regression.Rows;
        for (var lag = 0; lag < chosen; lag++)
            gain -= coefficients[always + (lag * m)];
        gain = Math.Max(gain, LeastGain);
        var information = _regression.LastSquares / _regression.Variance;
        figures[EcmLags] = chosen;
        figures[EcmT] = _regression.LastT;
        figures[EcmAlpha] = n * _regression.LastSlope / gain;
        figures[EcmSquares] = information * gain * gain / n / n;
        figures[EcmScore] = information * _regression.LastSlope * gain / n;
    }
}
