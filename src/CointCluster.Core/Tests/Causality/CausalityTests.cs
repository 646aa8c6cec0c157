namespace CointCluster.Core.Tests;

/// <summary>Granger's Wald test that the regressors' lags do not help to predict the response; and Dumitrescu and Hurlin's mean of those.</summary>
internal sealed class CausalityTests(TestFamilySpec spec) : TestFamily(spec)
{
    private const int Wald = 0, Lags = 1, Rows = 2, Restrictions = 3, NullMean = 4, NullVariance = 5;

    /// <summary>The statistic has a variance from five degrees of freedom on.</summary>
    private const int FewestDf = 5;

    private const string PanelName = "dumitrescu-hurlin";

    private readonly NestedRegression _regression = new();
    private Scratch _levels;

    public override int Width => NullVariance + 1;

    public override UnitTest[] UnitTests { get; } = [new("granger", null, Wald, Lags, Rows, _ => Hypothesis.NoCausality(panel: false))];

    public override PanelTest[] PanelTests { get; } =
        [new MeanTest(PanelName, means => (means[Wald] - means[NullMean]) / Math.Sqrt(means[NullVariance]), RightTail: true) { IsStandardized = true }];

    public override int StationaryUnderNull => Spec.Variables;

    public override Hypothesis PanelNull(string term) => Hypothesis.NoCausality(panel: true);

    public override long FewestPeriods(bool panel) => ((Spec.Lags ?? 1L) * (Spec.Variables + 1)) + Spec.Trend.Terms() + FewestDf;

    public override void Measure(in Matrix series, int unit, Span<double> figures, bool forPanel)
    {
        var levels = SeriesTests.Detrend(series, Spec.Trend, ref _levels);
        var lags = Spec.Lags ?? ChooseLags(levels);
        var k = Spec.Variables - 1;
        Start(levels, lags);
        _regression.AddLags(levels.Column(0), lags);
        _regression.AddLags(levels.ColumnRange(1, k), lags);
        Finish(levels, lags);
        ModelOptions.Require(!_regression.IsSingular, "the fit is exact, or a variable repeats the others' lags. Remove a variable.");

        // The moments are those of an F ratio times its restrictions.
        var restrictions = lags * k;
        var df = (double)_regression.Rows - _regression.Regressors;
        var explained = _regression.Squares(_regression.Regressors - restrictions) - _regression.Squares(_regression.Regressors);
        figures[Wald] = explained / _regression.Variance;
        figures[Lags] = lags;
        figures[Rows] = _regression.Rows;
        figures[Restrictions] = restrictions;
        figures[NullMean] = restrictions * df / (df - 2);
        figures[NullVariance] = 2 * restrictions * df * df * (restrictions + df - 2) / ((df - 2) * (df - 2) * (df - 4));
    }

    /// <summary>Dumitrescu and Hurlin's W-bar and Z-bar. The statistic itself is their Z-tilde.</summary>
    public override Dictionary<string, PublishedForm> Published(Matrix panel, Matrix figures)
    {
        var means = Means(figures);
        return new() { [PanelName] = new(means[Wald], (means[Wald] - means[Restrictions]) * Math.Sqrt(figures.Columns / (2 * means[Restrictions]))) };
    }

    /// <summary>The response follows its own past alone, and may move the regressors. Unit roots are imposed, since draws could not estimate them.</summary>
    public override NullModel ModelOf(Matrix panel) => new(
        panel,
        SeriesKinds.LookIntegrated(Prepare(panel), Spec.Variables, Spec.Trend),
        [.. Enumerable.Range(0, Spec.Variables).Select(j => j == 0)]);

    /// <summary>Chooses the lags by BIC on common rows, from one lag on.</summary>
    private int ChooseLags(in Matrix levels)
    {
        var m = Spec.Variables;
        var terms = Spec.Trend.Terms();
        var most = Math.Max(1, SeriesTests.MostLags(levels.Rows, terms, m));
        Start(levels, most);
        _regression.AddLags(levels, most);
        Finish(levels, most);
        return 1 + _regression.BestGroups(terms + m, m);
    }

    private void Start(in Matrix levels, int lags)
    {
        _regression.Start(levels.Rows - lags, Spec.Trend.Terms() + (lags * Spec.Variables) + 1);
        _regression.AddTerms(0, Spec.Trend.Terms());
    }

    private void Finish(in Matrix levels, int lags)
    {
        _regression.Add(levels.Column(0), lags);
        _regression.Fit();
    }
}
