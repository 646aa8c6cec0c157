using CointCluster.Core.Estimators;
using CointCluster.Core.Estimators.Regressions;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Diagnostics;

internal sealed record TestJob(PanelHeader Header, TestOptions Options) : PanelJob(Header)
{
    public override string Kind => "test";

    public override string Title => $"{Options.Kind.Name()}: {Header.Labels.Formula}";

    public override void Check(Panel? panel) => _ = new Testing(panel ?? throw new ArgumentNullException(nameof(panel)), Options);

    public override Result Run(IUnitWork? units, RunContext context) =>
        new Testing((units ?? throw new ArgumentNullException(nameof(units))).Panel, Options).Run(new Nulls(Options.Threads, context), context);
}

/// <summary>One question's tests from start to finish.</summary>
internal sealed class Testing
{
    private readonly Panel _panel;
    private readonly TestOptions _options;
    private readonly List<string> _warnings;
    private readonly bool _hasPanelTests;

    /// <summary>The columns that are tested together, the left-hand ones first.</summary>
    private readonly int[][] _groups;

    /// <summary>Refuses whatever can be refused before any work.</summary>
    public Testing(Panel panel, TestOptions options)
    {
        options.Validate();
        var (shape, kind) = (panel.Sample.Shape, options.Kind);
        var battery = new BatterySpec(kind == TestKind.UnitRoot ? 1 : 2, options.Drift ? Trend.Linear : options.Trend, false, null);
        string[] ofPanel = kind is TestKind.Rank or TestKind.Dependence || shape.Units == 1 ? [] : [.. battery.Create().PanelTests.Select(test => test.Name)];
        string[] known = kind == TestKind.Rank ? ["trace", "max-eigen"] : kind == TestKind.Dependence ? ["cd", "breusch-pagan"] : [.. battery.Create().UnitTests.Select(test => test.Name), .. ofPanel];
        if (options.Tests?.FirstOrDefault(name => !known.Contains(name, StringComparer.OrdinalIgnoreCase)) is { } unknown)
            throw new InvalidInputException($"`--tests` names '{unknown}', which `test {kind.Name()}` does not have for these data. Use {string.Join(", ", known)}.");
        _hasPanelTests = ofPanel.Any(options.Wants);
        var draws = !_hasPanelTests ? 0 : new EstimationOptions { Bootstrap = options.Bootstrap }.Draws(shape with { Responses = 1 });
        (_panel, _warnings, _options) = (panel, [.. panel.Origin.Warnings], options with
        {
            Bootstrap = draws,
            Lags = options.Lags == ModelOptions.Auto && kind != TestKind.Dependence ? null : options.Lags,
            Trend = kind == TestKind.UnitRoot && options.Drift ? Trend.Linear : options.Trend,
        });
        if (draws == 0 && options.Bootstrap > 0)
            _warnings.Add("`--bootstrap` was ignored: it serves the unit-root and cointegration tests of a panel.");

        int[] columns = [.. Enumerable.Range(shape.Regressors, shape.Responses), .. Enumerable.Range(0, shape.Regressors)];
        _groups = kind == TestKind.UnitRoot || (kind == TestKind.Dependence && shape.Responses == 0) ? [.. columns.Select(column => new[] { column })] : [columns];
        var command = $"`test {kind.Name()}`";
        ModelOptions.Require(
            shape.Dummies == 0 && panel.Labels.Equation is null, $"The critical values of {command} do not allow for `--deterministic` or `--system`. Remove them.");
        ModelOptions.Require(kind is TestKind.UnitRoot or TestKind.Dependence || columns.Length > 1, $"{command} needs at least two variables. Name more.");
        ModelOptions.Require(kind is TestKind.UnitRoot or TestKind.Rank || shape.Responses <= 1, $"{command} takes one left-hand variable. For several relations, use `test rank`.");
        ModelOptions.Require(kind != TestKind.Dependence || shape.Units > 1, $"{command} compares units, and the data hold one. Name their column with `--unit`.");
        var needed = kind switch
        {
            TestKind.Rank => RankTests.FewestPeriods(columns.Length, _options.Lags),
            TestKind.Dependence => (2 * Math.Max(_options.Lags ?? 0L, _options.Lags is null ? 0 : 2)) + _groups[0].Length + 5,
            _ => CreateBattery().FewestPeriods(shape.Units > 1),
        };
        ModelOptions.Require(
            needed <= shape.Periods, $"{command} needs {needed:N0} periods with these variables and lags, and the data hold {shape.Periods:N0}. Use fewer `--lags`, or a longer sample.");
        Limits.Check(Math.Max(_options.Lags ?? 0L, 0) * _groups[0].Length, Limits.TestLags, "lagged terms in a test", "Use fewer `--lags`.");
    }

    public TestResult Run(Nulls nulls, RunContext context)
    {
        var (labels, shape) = (_panel.Labels, _panel.Sample.Shape);
        RefuseDeterministic();
        List<HypothesisTest> tests = [];
        foreach (var group in _groups)
        {
            var series = Algebra.Join([.. from unit in Enumerable.Range(0, shape.Units) from column in @group select _panel.Sample.Unit(unit).Column(column)]);
            var term = group.Length == 1 ? labels.Variables[group[0]] : null;
            tests.AddRange(_options.Kind switch
            {
                TestKind.Rank => RankTests.Run(series, labels.Units, _options, nulls, _warnings),
                TestKind.Dependence => DependenceTests.Run(series, labels.Units, term, _options, _warnings),
                _ => new BatteryRun(CreateBattery(), labels.Units, _options, nulls, context, _warnings).Run(series, term),
            });
        }

        if (_hasPanelTests && _options.Bootstrap == 0)
            _warnings.Add("Without a bootstrap, the panel tests but `cips` and `phillips-sul` assume independent units. Check that with `test dependence`, or use `--bootstrap 999`.");
        return new TestResult
        {
            Model = labels.Responses.Length == 0 ? string.Join(", ", labels.Regressors) : labels.Formula,
            Sample = new EstimationSample { Units = shape.Units, Periods = shape.Periods, First = _panel.Periods[0], Last = _panel.Periods[^1], Origin = _panel.Origin },
            Settings = _options with { Threads = null },
            Tests = tests.FindAll(test => _options.Wants(test.Name)),
            Warnings = [.. _warnings.Distinct()],
        };
    }

    private Battery CreateBattery() => new BatterySpec(_groups[0].Length, _options.Trend, _options is { Drift: true, Trend: Trend.Constant }, _options.Lags).Create();

    private void RefuseDeterministic()
    {
        var (values, names, store) = (_panel.Sample.Values, _panel.Labels.Variables, default(Scratch));
        for (var j = 0; j < values.Columns; j++)
        {
            if (LeastSquares.IsNoise(SeriesTests.Detrend(values.Column(j), Trend.Linear, ref store).Squares, values.Column(j), UnitRegression.ExactFitShare))
            {
                throw new InvalidInputException(
                    $"'{names[j % names.Length]}' is deterministic in unit {_panel.Labels.Units[j / names.Length]}: it is constant, or a straight line. " +
                    "Remove the variable, or leave the unit out with `--exclude-units`.");
            }
        }
    }
}
