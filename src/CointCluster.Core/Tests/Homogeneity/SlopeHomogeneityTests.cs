namespace CointCluster.Core.Tests;

/// <summary>Pesaran and Yamagata's test that all units have the same least-squares slopes.</summary>
internal sealed class SlopeHomogeneityTests : TestFamily
{
    private const string Name = "pesaran-yamagata";

    private readonly NestedRegression _regression = new();
    private Scratch _levels, _moments;

    public SlopeHomogeneityTests(TestFamilySpec spec)
        : base(spec) =>
        PanelTests = [new WholePanelTest(Name, panel => new PanelStatistic(Swamy(panel)), RightTail: true) { KnownNull = NullOf }];

    public override int Width => 0;

    public override UnitTest[] UnitTests => [];

    public override PanelTest[] PanelTests { get; }

    private int K => Spec.Variables - 1;

    public override Hypothesis PanelNull(string term) => Hypothesis.EqualSlopes;

    public override long FewestPeriods(bool panel) => Spec.Variables + Spec.Trend.Terms() + 2;

    public override void Measure(in Matrix series, int unit, Span<double> figures, bool forPanel) =>
        _regression.OfFirstOnOthers(SeriesTests.Detrend(series, Spec.Trend, ref _levels));

    /// <summary>Swamy's statistic, and their delta adjusted for the number of periods.</summary>
    public override Dictionary<string, PublishedForm> Published(Matrix panel, Matrix figures)
    {
        var swamy = Swamy(panel);
        return new() { [Name] = new(swamy, (swamy - (figures.Columns * K)) / Math.Sqrt(figures.Columns * UnitVariance(figures.Columns, panel.Rows))) };
    }

    /// <summary>The response gives way to its error at the pooled slopes, which the statistic does not notice.</summary>
    public override NullModel ModelOf(Matrix panel)
    {
        var m = Spec.Variables;
        var integrated = SeriesKinds.LookIntegrated(WithoutJumps(panel), m, Spec.Trend);
        integrated[0] = false;

        var moments = UnitMoments(Prepare(panel));
        var slopes = Slopes(moments, Weights(moments, panel.Rows));
        var series = panel.Copy();
        for (var first = 0; first < series.Columns; first += m)
            Dense.Serial.AddProduct(series.Column(first), series.ColumnRange(first + 1, K), slopes, -1);
        return new NullModel(series, integrated, new bool[m]);
    }

    /// <summary>The panel without time effects, and less dummies fitted in differences. In levels, steps would make a random walk look stationary.</summary>
    private Matrix WithoutJumps(Matrix panel)
    {
        var cleared = (Spec with { Patterns = null }).Create().Prepare(panel).Copy();
        for (var unit = 0; unit < panel.Columns / Spec.Variables && Spec is { Dummies: > 0, Patterns: { } units }; unit++)
            SeriesKinds.RemoveJumps(Spec.Unit(cleared, unit), units.Patterns[units.PatternOf(unit)].DummyColumns());
        return cleared;
    }

    /// <summary>Each unit's term is a beta variable times its degrees of freedom. The pooled slopes take one unit's worth of them.</summary>
    private PanelNull NullOf(int units, int periods)
    {
        var mean = (units - 1.0) * K;
        var swamy = ChiSquareNull.WithMoments(mean, (units - 1) * UnitVariance(units, periods));
        double centre = (double)units * K, spread = Math.Sqrt(2 * centre);
        return new PanelNull(centre, spread, new RescaledNull(swamy, -centre / spread, 1 / spread));
    }

    private int Df(int unit, int periods) => Spec.RunOf(unit, periods).Length - TermsOf(unit);

    private double UnitVariance(int units, int periods) =>
        Enumerable.Range(0, units).Select(unit => Df(unit, periods)).Average(df => 2.0 * K * (df - K) / (df + 2));

    /// <summary>The weighted squared distance of the units' slopes from the weighted pooled ones.</summary>
    private double Swamy(Matrix panel)
    {
        var moments = UnitMoments(panel);
        var weights = Weights(moments, panel.Rows);
        var pooled = Slopes(moments, weights);
        double sum = 0;
        for (var unit = 0; unit < weights.Length; unit++)
        {
            var own = Of(moments, unit);
            var score = own.Block(1, 0, K, 1) - (own.Block(1, 1, K, K) * pooled);
            sum += weights[unit] * score.Cross(own.Block(1, 1, K, K).Solve(score))[0];
        }

        return sum;
    }

    /// <summary>One over each unit's error variance, at the fixed-effects slopes.</summary>
    private double[] Weights(Matrix moments, int periods)
    {
        var units = moments.Columns / Spec.Variables;
        var slopes = Slopes(moments, [.. Enumerable.Repeat(1.0, units)]);
        var error = Algebra.Build(Spec.Variables, 1, (j, _) => j == 0 ? 1 : -slopes[j - 1]);
        return [.. Enumerable.Range(0, units).Select(unit => Df(unit, periods) / error.Cross(Of(moments, unit) * error)[0])];
    }

    private Matrix Slopes(Matrix moments, double[] weights)
    {
        var m = Spec.Variables;
        var sum = moments * Algebra.Build(moments.Columns, m, (row, j) => row % m == j ? weights[row / m] : 0);
        return sum.Block(1, 1, K, K).Solve(sum.Block(1, 0, K, 1));
    }

    /// <summary>Each unit's sums of squares and products, side by side.</summary>
    private Matrix UnitMoments(Matrix panel)
    {
        var levels = DetrendAll(panel, ref _levels);
        var moments = _moments.Shape(Spec.Variables, panel.Columns);
        for (var unit = 0; unit < panel.Columns / Spec.Variables; unit++)
            Dense.Serial.Gram(Of(moments, unit), Spec.Unit(levels, unit));
        return moments;
    }

    private Matrix Of(Matrix blocks, int unit) => blocks.ColumnRange(unit * Spec.Variables, Spec.Variables);
}
