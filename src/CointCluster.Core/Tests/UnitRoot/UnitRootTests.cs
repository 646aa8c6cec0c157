namespace CointCluster.Core.Tests;

/// <summary>ADF, Phillips-Perron and KPSS for each unit; Im-Pesaran-Shin, Maddala-Wu, Phillips-Sul and Pesaran's CIPS for the panel.</summary>
internal sealed class UnitRootTests : TestFamily
{
    private const int Adf = 0, AdfF = 1, AdfLags = 2, AdfRows = 3, PpRho = 4, PpT = 5, Kpss = 6, KernelLags = 7, PpRows = 8, KpssRows = 9;
    private const int Fisher = 1, PhillipsSul = 2;

    /// <summary>CIPS has its limit in the number of units well before this.</summary>
    private const int UnitsSimulated = 100;

    private readonly SeriesTests _tests = new();
    private readonly NestedRegression _regression = new();
    private readonly Dictionary<int, QuantileNull?> _nulls = [];
    private Scratch _levels, _changes, _mean, _meanChanges, _weights;

    public UnitRootTests(TestFamilySpec spec)
        : base(spec)
    {
        var trend = spec.Trend;
        NullCase Case(Tabulated statistic) => new(statistic, trend, false, 1);
        Hypothesis Root(string term) => Hypothesis.UnitRoot(term, trend);
        UnitTest[] joint = trend == Trend.None
            ? []
            : [new("adf-f", Case(Tabulated.F), AdfF, AdfLags, AdfRows, term => Hypothesis.UnitRootWithout(term, trend))];
        UnitTests =
        [
            new("adf", Case(Tabulated.Tau), Adf, AdfLags, AdfRows, Root), .. joint,
            new("pp-rho", Case(Tabulated.Rho), PpRho, KernelLags, PpRows, Root), new("pp-t", Case(Tabulated.Tau), PpT, KernelLags, PpRows, Root),
            new("kpss", Case(Tabulated.Kpss), Kpss, KernelLags, KpssRows, term => Hypothesis.Stationarity(term, trend)),
        ];
    }

    public override int Width => KpssRows + 1;

    public override UnitTest[] UnitTests { get; }

    public override PanelTest[] PanelTests { get; } =
    [
        new("ips", means => means[Adf]), new("fisher", RightTail: true, ChiSquareDf: units => 2 * units),
        new("phillips-sul", RightTail: true, ChiSquareDf: units => 2 * (units - 1)), new("cips"),
    ];

    public override Hypothesis PanelNull(string term) => Hypothesis.UnitRoots(term, Spec.Trend);

    public override long FewestPeriods(bool panel) => (Spec.Lags ?? 0L) + 1 + Math.Max(SeriesTests.FewestRows, ((Spec.Lags ?? 0L) * (panel ? 2 : 1)) + 8);

    public override int SimulatedUnits(int units) => Math.Min(units, UnitsSimulated);

    public override void Measure(in Matrix unit, Span<double> figures, bool forPanel)
    {
        var adf = _tests.Adf(unit, Spec.Trend, Spec.Lags);
        var pp = _tests.Corrected(unit, Spec.Trend, Spec.Lags);
        figures[Adf] = adf.T;
        figures[AdfF] = adf.F;
        figures[AdfLags] = adf.Lags;
        figures[AdfRows] = adf.Rows;
        figures[PpRho] = pp.Rho;
        figures[PpT] = pp.T;
        figures[Kpss] = _tests.Kpss(unit, Spec.Trend, Spec.Lags);
        figures[KernelLags] = SeriesTests.Autocovariances(unit.Rows, Spec.Lags);
        figures[PpRows] = pp.Plain.Rows;
        figures[KpssRows] = unit.Rows;
    }

    public override double Whole(int test, in Matrix panel, in Matrix figures)
    {
        if (test is not (Fisher or PhillipsSul))
            return Cips(panel);
        double sum = 0;
        var series = test == Fisher ? panel : CommonFactor.Remove(SeriesTests.Detrend(panel, Spec.Trend, ref _levels));
        for (var unit = 0; unit < series.Columns; unit++)
        {
            var (t, rows) = test == Fisher ? (figures[Adf, unit], (int)figures[AdfRows, unit])
                : _tests.Adf(series.Column(unit), Spec.Trend, Spec.Lags) is var adf ? (adf.T, adf.Rows) : default;
            if (!_nulls.TryGetValue(rows, out var distribution))
                _nulls[rows] = distribution = NullTable.Find(UnitTests[0].Case, rows);
            sum -= 2 * Math.Log(distribution?.Extrapolated(t) ?? double.NaN);
        }

        return sum;
    }

    /// <summary>The mean t ratio, when each unit's regression also has the level and the differences of the mean over units.</summary>
    private double Cips(in Matrix panel)
    {
        Matrix levels = SeriesTests.Detrend(panel, Spec.Trend, ref _levels), mean = _mean.Shape(panel.Rows, 1), weights = _weights.Shape(panel.Columns, 1);
        weights.Span(0).Fill(1.0 / panel.Columns);
        Dense.Serial.Multiply(mean, levels, weights);
        Matrix changes = SeriesTests.Differences(levels, ref _changes), meanChanges = SeriesTests.Differences(mean, ref _meanChanges);
        var terms = Spec.Trend.Terms();
        var sum = 0.0;
        for (var unit = 0; unit < panel.Columns; unit++)
        {
            var lags = Spec.Lags ?? Math.Min(_tests.Adf(levels.Column(unit), Spec.Trend, null).Lags, SeriesTests.MostLags(panel.Rows, terms + 3, 2));
            _regression.Start(changes.Rows - lags, terms + (2 * lags) + 4);
            _regression.AddTerms(0, terms);
            _regression.Add(mean, lags);
            _regression.Add(meanChanges, lags);
            for (var lag = 1; lag <= lags; lag++)
            {
                _regression.Add(meanChanges, lags - lag);
                _regression.Add(changes.Column(unit), lags - lag);
            }

            _regression.Add(levels.Column(unit), lags);
            _regression.Add(changes.Column(unit), lags);
            _regression.Fit();
            sum += _regression.LastT;
        }

        return sum / panel.Columns;
    }
}
