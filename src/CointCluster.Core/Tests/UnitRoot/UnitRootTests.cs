namespace CointCluster.Core.Tests;

/// <summary>ADF and Phillips-Perron for each unit; Im-Pesaran-Shin, Maddala-Wu, Phillips-Sul, Pesaran's CIPS and Levin-Lin-Chu for the panel.</summary>
internal sealed class UnitRootTests : TestFamily
{
    private const int Adf = 0, AdfF = 1, AdfLags = 2, AdfRows = 3, PpRho = 4, PpT = 5, KernelLags = 6, PpRows = 7, OfLevinLinChu = 8;
    private const int AdfTest = 0;

    private readonly SeriesTests _tests = new();
    private readonly NestedRegression _regression = new();
    private readonly LevinLinChu _levinLinChu;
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
        ];

        // Time effects leave no mean over units for CIPS to use.
        PanelTest[] cips = spec.UsedUp == UsedUp.PeriodMeans ? [] : [new WholePanelTest("cips", Cips) { IsMean = true }];
        _levinLinChu = new LevinLinChu(spec);
        PanelTests =
        [
            new MeanTest("ips", means => means[Adf]),
            new FisherTest("fisher", AdfTest) { Df = units => 2 * units },
            new WholePanelTest("phillips-sul", PhillipsSul, RightTail: true) { IsMean = true, Df = units => 2 * (units - 1) },
            .. cips,
            new MeanTest("levin-lin-chu", means => LevinLinChu.Adjusted(means.AsSpan(OfLevinLinChu))) { IsStandardized = true },
        ];
    }

    public override int Width => OfLevinLinChu + LevinLinChu.Width;

    public override UnitTest[] UnitTests { get; }

    public override PanelTest[] PanelTests { get; }

    public override Hypothesis PanelNull(string term) => Hypothesis.UnitRoots(term, Spec.Trend);

    public override long FewestPeriods(bool panel) => (Spec.Lags ?? 0L) + 1 + Math.Max(SeriesTests.FewestRows, ((Spec.Lags ?? 0L) * (panel ? 2 : 1)) + 8);

    public override void Measure(in Matrix series, int unit, Span<double> figures, bool forPanel)
    {
        var autocovariances = Spec.Autocovariances(series.Rows);
        var adf = _tests.Adf(series, Spec.Trend, Spec.Lags);
        var pp = _tests.Corrected(series, Spec.Trend, autocovariances);
        figures[Adf] = adf.T;
        figures[AdfF] = adf.F;
        figures[AdfLags] = adf.Lags;
        figures[AdfRows] = adf.Rows;
        figures[PpRho] = pp.Rho;
        figures[PpT] = pp.T;
        figures[KernelLags] = autocovariances;
        figures[PpRows] = pp.Plain.Rows;
        if (forPanel)
            _levinLinChu.Measure(series, adf, figures[OfLevinLinChu..]);
    }

    public override Dictionary<string, PublishedForm> Published(Matrix panel, Matrix figures)
    {
        var means = Means(figures);
        return new()
        {
            ["ips"] = new(means[Adf]),
            ["levin-lin-chu"] = new(Math.Sqrt(figures.Columns) * LevinLinChu.Unadjusted(means.AsSpan(OfLevinLinChu))),
        };
    }

    /// <summary>The mean of Fisher's terms, on the series without their common factor.</summary>
    private PanelStatistic PhillipsSul(Matrix panel)
    {
        var levels = DetrendAll(panel, ref _levels);
        var series = Spec.IsUnbalanced ? CommonFactor.RemoveByPeriod(levels) : CommonFactor.Remove(levels);
        double sum = 0;
        for (var unit = 0; unit < series.Columns; unit++)
        {
            var adf = _tests.Adf(Spec.Unit(series, unit), Spec.Trend, Spec.Lags);
            sum += FisherTerm(AdfTest, unit, adf.T, adf.Rows);
        }

        return new PanelStatistic(sum / series.Columns, Spec.Lags);
    }

    /// <summary>The mean t ratio, when each unit's regression also has the level and the differences of the mean over units.</summary>
    private PanelStatistic Cips(Matrix panel)
    {
        var all = DetrendAll(panel, ref _levels);
        var meanOfAll = MeanOverUnits(all);
        var terms = Spec.Trend.Terms();
        double sum = 0;
        for (var unit = 0; unit < panel.Columns; unit++)
        {
            Matrix levels = Spec.Unit(all, unit), mean = Spec.RunOf(unit, panel.Rows).Of(meanOfAll);
            Matrix changes = SeriesTests.Differences(levels, ref _changes), meanChanges = SeriesTests.Differences(mean, ref _meanChanges);
            var lags = Spec.Lags ?? Math.Min(_tests.ChooseLags(levels, Spec.Trend), SeriesTests.MostLags(levels.Rows, terms + 3, 2));
            _regression.Start(changes.Rows - lags, terms + (2 * lags) + 4);
            _regression.AddTerms(0, terms);
            _regression.Add(mean, lags);
            _regression.Add(meanChanges, lags);
            for (var lag = 1; lag <= lags; lag++)
            {
                _regression.Add(meanChanges, lags - lag);
                _regression.Add(changes, lags - lag);
            }

            _regression.Add(levels, lags);
            _regression.Add(changes, lags);
            _regression.Fit();
            sum += _regression.LastT;
        }

        return new PanelStatistic(sum / panel.Columns, Spec.Lags);
    }

    private Matrix MeanOverUnits(in Matrix levels)
    {
        Matrix mean = _mean.Shape(levels.Rows, 1), weights = _weights.Shape(levels.Columns, 1);
        weights.Span(0).Fill(1.0 / levels.Columns);
        if (Spec.IsUnbalanced)
            PeriodMeans.Chain(levels, mean, []);
        else
            Dense.Serial.Multiply(mean, levels, weights);
        return mean;
    }
}
