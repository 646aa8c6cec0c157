using CointCluster.Core.Replication;
using CointCluster.Core.Tests;

namespace CointCluster.Core.Workflows;

/// <summary>One question's tests from start to finish.</summary>
internal sealed class Testing
{
    private readonly Panel _panel;
    private readonly TestOptions _options;
    private readonly List<string> _warnings;
    private readonly bool _hasPanelTests;

    /// <summary>Null for the tests of rank and of dependence.</summary>
    private readonly TestFamily? _family;

    /// <summary>The columns that are tested together, the left-hand ones first.</summary>
    private readonly int[][] _groups;

    /// <summary>Refuses whatever can be refused before any work.</summary>
    public Testing(Panel panel, TestOptions options)
    {
        options.Validate();
        var shape = panel.Sample.Shape;
        var kind = options.Kind;
        int[] columns = [.. Enumerable.Range(shape.Regressors, shape.Responses), .. Enumerable.Range(0, shape.Regressors)];
        var apart = kind == TestKind.UnitRoot || (kind == TestKind.Dependence && shape.Responses == 0);
        _panel = panel;
        _warnings = [.. panel.Origin.Warnings];
        _groups = apart ? [.. columns.Select(column => new[] { column })] : [columns];
        RefuseOtherModels(kind, columns.Length);
        options = options with
        {
            Lags = options.Lags == ModelOptions.Auto && kind != TestKind.Dependence ? null : options.Lags,
            Trend = kind == TestKind.UnitRoot && options.Drift ? Trend.Linear : options.Trend,
        };
        _family = kind is TestKind.Rank or TestKind.Dependence
            ? null
            : new TestFamilySpec(_groups[0].Length, options.Trend, options is { Drift: true, Trend: Trend.Constant }, options.Lags).Create();

        string[] ofPanel = _family is null || shape.Units == 1 ? [] : [.. _family.PanelTests.Select(test => test.Name)];
        string[] known = _family is not null ? [.. _family.UnitTests.Select(test => test.Name), .. ofPanel]
            : kind == TestKind.Rank ? RankTests.Names : DependenceTests.Names;
        if (options.Tests?.FirstOrDefault(name => !known.Contains(name, StringComparer.OrdinalIgnoreCase)) is { } unknown)
        {
            throw new InvalidInputException(
                $"`--tests` names '{unknown}', which `test {kind.Name()}` does not have for these data. Use {string.Join(", ", known)}.");
        }

        _hasPanelTests = ofPanel.Any(options.Wants);
        _options = options with { Bootstrap = _hasPanelTests ? options.Bootstrap ?? EstimationOptions.AutomaticDraws(shape) : 0 };
        if (!_hasPanelTests && options.Bootstrap > 0)
            _warnings.Add("`--bootstrap` was ignored: it serves the unit-root and cointegration tests of a panel.");
        if (kind == TestKind.Dependence && options.Drift)
            _warnings.Add("`--drift` was ignored: it changes no test of dependence. For series that trend, use `--trend linear`.");
        RefuseShortSample();
    }

    public TestResult Run(NullDistributions nulls, RunContext context)
    {
        var labels = _panel.Labels;
        var shape = _panel.Sample.Shape;
        RefuseDeterministic();
        List<HypothesisTest> tests = [];
        foreach (var group in _groups)
        {
            var series = Algebra.Join([.. from unit in Enumerable.Range(0, shape.Units) from column in @group select _panel.Sample.Unit(unit).Column(column)]);
            var term = group.Length == 1 ? labels.Variables[group[0]] : null;
            tests.AddRange(
                _family is not null ? new TestFamilyRun(_family, labels.Units, _options, nulls, context, _warnings).Run(series, term)
                : _options.Kind == TestKind.Rank ? RankTests.Run(series, labels.Units, _options, nulls, _warnings)
                : DependenceTests.Run(series, labels.Units, term, _options, _warnings));
        }

        if (_hasPanelTests && _options.Bootstrap == 0)
        {
            _warnings.Add(
                "Without a bootstrap, the panel tests but `cips` and `phillips-sul` assume independent units. " +
                "Check that with `test dependence`, or use `--bootstrap 999`.");
        }

        return new TestResult
        {
            Model = labels.Responses.Length == 0 ? string.Join(", ", labels.Regressors) : labels.Formula,
            Sample = new EstimationSample
            {
                Units = shape.Units,
                Periods = shape.Periods,
                First = _panel.Periods[0],
                Last = _panel.Periods[^1],
                Origin = _panel.Origin,
            },
            Settings = _options with { Threads = null },
            Tests = tests.FindAll(test => _options.Wants(test.Name)),
            Warnings = [.. _warnings.Distinct()],
        };
    }

    private void RefuseOtherModels(TestKind kind, int variables)
    {
        var shape = _panel.Sample.Shape;
        var command = $"`test {kind.Name()}`";
        ModelOptions.Require(
            shape.Dummies == 0 && _panel.Labels.Equation is null,
            $"The critical values of {command} do not allow for `--deterministic` or `--system`. Remove them.");
        ModelOptions.Require(kind is TestKind.UnitRoot or TestKind.Dependence || variables > 1, $"{command} needs at least two variables. Name more.");
        ModelOptions.Require(
            kind is TestKind.UnitRoot or TestKind.Rank || shape.Responses <= 1,
            $"{command} takes one left-hand variable. For several relations, use `test rank`.");
        ModelOptions.Require(
            kind != TestKind.Dependence || shape.Units > 1, $"{command} compares units, and the data hold one. Name their column with `--unit`.");
    }

    private void RefuseShortSample()
    {
        var shape = _panel.Sample.Shape;
        var variables = _groups[0].Length;
        var lags = _options.Lags;
        var needed = _family?.FewestPeriods(shape.Units > 1)
            ?? (_options.Kind == TestKind.Rank ? RankTests.FewestPeriods(variables, lags) : DependenceTests.FewestPeriods(variables, lags));
        ModelOptions.Require(
            needed <= shape.Periods,
            $"`test {_options.Kind.Name()}` needs {needed:N0} periods with these variables and lags, and the data hold {shape.Periods:N0}. " +
            "Use fewer `--lags`, or a longer sample.");
        Limits.Check(Math.Max(lags ?? 0L, 0) * variables, Limits.TestLags, "lagged terms in a test", "Use fewer `--lags`.");
    }

    private void RefuseDeterministic()
    {
        var values = _panel.Sample.Values;
        var names = _panel.Labels.Variables;
        var store = default(Scratch);
        for (var j = 0; j < values.Columns; j++)
        {
            if (LeastSquares.IsNoise(SeriesTests.Detrend(values.Column(j), Trend.Linear, ref store).Squares, values.Column(j), LeastSquares.ExactFitShare))
            {
                throw new InvalidInputException(
                    $"'{names[j % names.Length]}' is deterministic in unit {_panel.Labels.Units[j / names.Length]}: it is constant, or a straight line. " +
                    "Remove the variable, or leave the unit out with `--exclude-units`.");
            }
        }
    }
}
