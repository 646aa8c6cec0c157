using CointCluster.Core.Replication;
using CointCluster.Core.Tests;

namespace CointCluster.Core.Workflows;

/// <summary>A panel with the tests asked of it, checked against each other. It refuses whatever can be refused before any work.</summary>
internal sealed class TestRequest
{
    private readonly UnitPatterns? _patterns;

    /// <param name="panel">After its transforms.</param>
    public TestRequest(Panel panel, TestOptions options)
        : this(panel, options, GroupsOf(panel.Sample.Shape, options.Kind))
    {
        DrawSettings.RefuseDates(Options.Resample, panel.Sample.Shape, HasPanelTests ? 1 : 0);
        RefuseShortSample();
    }

    private TestRequest(Panel panel, TestOptions options, int[][] groups)
    {
        options.Validate();
        var shape = panel.Sample.Shape;
        var kind = options.Kind;
        Panel = panel;
        Given = options;
        Groups = groups;
        _patterns = UnitPatterns.Of(panel.Sample);
        RefuseOtherModels(shape.Responses + shape.Regressors);

        var driftIsTrend = options.Drift && kind is TestKind.UnitRoot or TestKind.Causality or TestKind.Homogeneity or TestKind.Break;
        Options = options with
        {
            Lags = kind == TestKind.Homogeneity || (options.Lags == ModelOptions.Auto && kind != TestKind.Dependence) ? null : options.Lags,
            LagCriterion = kind == TestKind.Break ? options.LagCriterion : default,
            Leads = kind == TestKind.Cointegration ? options.Leads : 0,
            Bandwidth = kind is TestKind.UnitRoot or TestKind.Cointegration ? options.Bandwidth : null,
            Trend = driftIsTrend ? Trend.Linear : options.Trend,
        };
        UnitFamilies = Families(Options, forPanel: false);
        PanelFamilies = shape.Units == 1 ? [] : Families(Options, forPanel: true);

        var ofPanel = PanelFamilies.SelectMany(family => family.PanelTests).Select(test => test.Name).ToList();
        ofPanel.AddRange(kind == TestKind.Break ? SupWald.Names : []);
        ofPanel.AddRange(kind == TestKind.Break && CommonTrendTest.Applies(shape) ? [CommonTrendTest.Name] : []);
        var onRequest = kind == TestKind.UnitRoot ? ZivotAndrewsTests.Names : [];
        RefuseUnknown([.. UnitFamilies.SelectMany(family => family.UnitTests).Select(test => test.Name).Union(onRequest).Union(ofPanel)]);
        HasPanelTests = ofPanel.Exists(options.Wants);
        Options = Options with { Bootstrap = HasPanelTests ? options.Bootstrap ?? EstimationOptions.AutomaticDraws(shape) : 0 };
    }

    public Panel Panel { get; }

    public TestOptions Given { get; }

    /// <summary>The options as they are used.</summary>
    public TestOptions Options { get; }

    /// <summary>The columns that are tested together, the left-hand ones first.</summary>
    public int[][] Groups { get; }

    /// <summary>None for the tests of dependence.</summary>
    public TestFamily[] UnitFamilies { get; }

    public TestFamily[] PanelFamilies { get; }

    public bool HasPanelTests { get; }

    private string Command => $"`test {Given.Kind.Name()}`";

    /// <summary>The columns of a panel that are tested together, the left-hand ones first.</summary>
    public static int[][] GroupsOf(PanelShape shape, TestKind kind)
    {
        int[] columns = [.. Enumerable.Range(shape.Regressors, shape.Responses), .. Enumerable.Range(0, shape.Regressors)];
        var apart = kind == TestKind.UnitRoot || (kind == TestKind.Dependence && shape.Responses == 0);
        return apart ? [.. columns.Select(column => new[] { column })] : [columns];
    }

    /// <summary>How many consecutive periods a unit must have.</summary>
    public static long PeriodsNeeded(Panel panel, TestOptions options)
    {
        var request = new TestRequest(panel, options, GroupsOf(panel.Sample.Shape, options.Kind));
        return Math.Max(request.PeriodsNeeded(request.Options), ((3L * (request.Options.Bandwidth ?? 0)) + 1) / 2);
    }

    /// <summary>Some of the columns, unit by unit.</summary>
    public Matrix Series(IEnumerable<int> columns) =>
        Algebra.Join([.. from unit in Enumerable.Range(0, Panel.Units.Count) from column in columns select Panel.Sample.Unit(unit).Column(column)]);

    private TestFamily[] Families(TestOptions options, bool forPanel)
    {
        // A sum over units adds up whatever the size of their drifts does to each, so only a test that no drift changes keeps its size.
        var drift = options is { Drift: true, Trend: Trend.Constant };
        var detrended = drift && forPanel && options is { Kind: TestKind.Cointegration, CriticalValues: not CriticalValues.Table };
        TestFamilySpec Spec(FamilyKind kind) => new(kind, Groups[0].Length, detrended ? Trend.Linear : options.Trend)
        {
            Drift = drift && !detrended,
            Lags = options.Lags,
            LagCriterion = options.LagCriterion,
            Leads = forPanel ? options.Leads : 0,
            Bandwidth = options.Bandwidth,
            UsedUp = Panel.Sample.Shape.UsedUp,
            Patterns = _patterns,
        };

        var wantsBreaks = options.Tests is not null && ZivotAndrewsTests.Names.Any(options.Wants);
        TestFamilySpec[] onRequest = wantsBreaks ? [Spec(FamilyKind.ZivotAndrews) with { Trend = Trend.Linear, Drift = false }] : [];
        TestFamilySpec[] specs = options.Kind switch
        {
            TestKind.UnitRoot => [Spec(FamilyKind.UnitRoot), Spec(FamilyKind.Stationarity), .. onRequest],
            TestKind.Break => [Spec(FamilyKind.GregoryHansen)],
            TestKind.Cointegration => [Spec(FamilyKind.Cointegration)],
            TestKind.Rank => [.. Enumerable.Range(0, Groups[0].Length).Select(rank => Spec(FamilyKind.Rank) with { Rank = rank })],
            TestKind.Causality => [Spec(FamilyKind.Causality)],
            TestKind.Homogeneity => [Spec(FamilyKind.Homogeneity)],
            _ => [],
        };
        return Array.ConvertAll(specs, spec => spec.Create());
    }

    private void RefuseOtherModels(int variables)
    {
        var shape = Panel.Sample.Shape;
        var kind = Given.Kind;
        ModelOptions.Require(Panel.Labels.Equation is null, $"{Command} takes no `--system`. Remove it.");
        ModelOptions.Require(kind is TestKind.UnitRoot or TestKind.Dependence || variables > 1, $"{Command} needs at least two variables. Name more.");
        ModelOptions.Require(
            kind is TestKind.UnitRoot or TestKind.Rank || shape.Responses <= 1,
            $"{Command} takes one left-hand variable. {(kind == TestKind.Cointegration ? "For several relations, use `test rank`" : "Test each in turn")}.");
        ModelOptions.Require(
            kind is not (TestKind.Dependence or TestKind.Homogeneity) || shape.Units > 1,
            $"{Command} compares units, and the data hold one. Name their column with `--unit`.");
        ModelOptions.Require(
            kind != TestKind.Break || shape.Responses == 1, $"{Command} tests a regression. Give it with `--model`, as in \"y ~ x\".");
        ModelOptions.Require(
            shape.Dummies == 0 || Given.CriticalValues != CriticalValues.Table, "No table allows for dummies. Remove `--critical-values table`.");
    }

    private void RefuseUnknown(string[] ofFamilies)
    {
        var known = Given.Kind == TestKind.Dependence ? DependenceTests.Names : ofFamilies;
        if (Given.Tests?.FirstOrDefault(name => !known.Contains(name, StringComparer.OrdinalIgnoreCase)) is { } unknown)
            throw new InvalidInputException($"`--tests` names '{unknown}', which {Command} does not have for these data. Use {string.Join(", ", known)}.");
    }

    private long PeriodsNeeded(TestOptions options)
    {
        var shape = Panel.Sample.Shape;
        var needs = Families(options, shape.Units > 1).Select(family => family.FewestPeriods(shape.Units > 1));
        return shape.Dummies + needs.DefaultIfEmpty(DependenceTests.FewestPeriods(Groups[0].Length, options.Lags)).Max();
    }

    /// <summary>Refuses a sample that is too short, and advises fewer lags only if some number of them fits.</summary>
    private void RefuseShortSample()
    {
        var periods = Enumerable.Range(0, Panel.Units.Count).Max(Panel.Sample.Shape.PeriodsOf);
        var needed = PeriodsNeeded(Options);
        if (needed > periods)
        {
            var fewest = Options.Kind == TestKind.Causality ? 1 : 0;
            var most = Math.Min(Math.Max(Options.Lags ?? 0, fewest), Limits.TestLags / Groups[0].Length);
            var shorter =
                from lags in Enumerable.Range(fewest, most - fewest + 1).Reverse()
                where PeriodsNeeded(Options with { Lags = lags, Leads = 0 }) <= periods
                select $"`--lags {lags}`{(Options.Leads > 0 ? " and no `--leads`" : "")}, or ";
            throw new InvalidInputException(
                $"{Command} needs {needed:N0} periods with these variables and lags, and the data hold {periods:N0}. " +
                $"Use {shorter.FirstOrDefault()}a longer sample.");
        }

        ModelOptions.Require(
            Options.Bandwidth is null || 3L * Options.Bandwidth <= 2L * periods,
            $"With `--bandwidth {Options.Bandwidth}` and {periods:N0} periods, the long-run variances say nothing of the data. " +
            $"Give at most {2L * periods / 3}.");
        Limits.Check((Math.Max(Options.Lags ?? 0L, 0) + Options.Leads) * Groups[0].Length, Limits.TestLags, "lagged terms in a test", "Use fewer `--lags`.");
    }
}
