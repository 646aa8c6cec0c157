namespace CointCluster.Core.Tests;

/// <summary>KPSS for each unit, and Hadri's mean of those for the panel, which lets the units' variances differ.</summary>
internal sealed class StationarityTests : TestFamily
{
    private const int Kpss = 0, KernelLags = 1, Rows = 2;

    private readonly SeriesTests _tests = new();

    public StationarityTests(TestFamilySpec spec)
        : base(spec)
    {
        // The mean and the variance of the integral of a squared Brownian motion, bridge or bridge of the second level.
        var (mean, variance) = spec.Trend switch
        {
            Trend.None => (1.0 / 2, 1.0 / 3),
            Trend.Constant => (1.0 / 6, 1.0 / 45),
            _ => (1.0 / 15, 11.0 / 6300),
        };
        var tabulated = new NullCase(Tabulated.Kpss, spec.Trend, false, 1);
        UnitTests = [new("kpss", tabulated, Kpss, KernelLags, Rows, term => Hypothesis.Stationarity(term, spec.Trend))];
        PanelTests = [new MeanTest("hadri", means => (means[Kpss] - mean) / Math.Sqrt(variance), RightTail: true) { IsStandardized = true }];
    }

    public override int Width => Rows + 1;

    public override UnitTest[] UnitTests { get; }

    public override PanelTest[] PanelTests { get; }

    public override int StationaryUnderNull => 1;

    public override Hypothesis PanelNull(string term) => Hypothesis.StationarityOfAll(term, Spec.Trend);

    public override long FewestPeriods(bool panel) => SeriesTests.FewestRows + 1;

    public override void Measure(in Matrix series, int unit, Span<double> figures, bool forPanel)
    {
        var autocovariances = Spec.Autocovariances(series.Rows);
        figures[Kpss] = _tests.Kpss(series, Spec.Trend, autocovariances);
        figures[KernelLags] = autocovariances;
        figures[Rows] = series.Rows;
    }

    public override Dictionary<string, PublishedForm> Published(Matrix panel, Matrix figures) => new() { ["hadri"] = new(Means(figures)[Kpss]) };

    /// <summary>Sul, Phillips and Choi's bound. Without it the draws of a random walk are all but one too, and the test has little power.</summary>
    public override NullModel ModelOf(Matrix panel)
    {
        var periods = Enumerable.Range(0, panel.Columns).Average(unit => Spec.RunOf(unit, panel.Rows).Length);
        return base.ModelOf(panel) with { RootCap = 1 - (1 / Math.Sqrt(periods)) };
    }

    protected override int? CommonLags(int periods) =>
        Spec.IsUnbalanced && (Spec.Bandwidth ?? Spec.Lags) is not >= 0 ? null : Spec.Autocovariances(periods);
}
