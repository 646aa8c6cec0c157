using CointCluster.Core.Inference;
using CointCluster.Core.Tests;

namespace CointCluster.Core.Workflows;

/// <summary>Looks at the variables of a test for what its null does not allow: dummies, drifts and stationary series.</summary>
internal sealed class SeriesChecks(TestRequest request)
{
    private readonly Panel _panel = request.Panel;
    private readonly TestOptions _options = request.Options;
    private readonly int[] _variables = [.. request.Groups.SelectMany(group => group)];

    private PanelSample Cleared => field ??= AssumptionChecks.WithoutDummies(_panel.Sample);

    private bool AssumesIntegration => _options.Kind is TestKind.UnitRoot or TestKind.Cointegration or TestKind.Rank or TestKind.Break;

    /// <summary>The variables that plainly drift, where that matters and the options do not allow for it.</summary>
    public int[] Drifting => field ??= AssumesIntegration && !_options.Drift && _options.Trend.Terms() < 2 ? Variables(SeriesKinds.Drifts) : [];

    /// <summary>What a rejection of no cointegration says, if the response is stationary whatever the regressors do.</summary>
    public string? StationaryResponse =>
        _options.Kind == TestKind.Cointegration && AssumptionChecks.HasStationaryResponse(_panel.Sample, _options.Trend)
            ? $"'{Name(_variables[0])}' looks stationary by itself{(_panel.Units.Count > 1 ? " in some units" : "")}, so that need not be a long-run relation"
            : null;

    public void RefuseDeterministic()
    {
        var units = _panel.Units.Count;
        if (AssumesIntegration && Array.FindAll(_variables, j => DummyUnits(j).Count == units && Units(_panel, j, IsLine).Count < units) is [var dummy, ..])
        {
            throw new InvalidInputException(
                $"'{Name(dummy)}' is a dummy and no integrated series, so it would pass for a stationary relation. " +
                "Name its column in `--deterministic`, and give the test integrated series in its place.");
        }

        var faults = (from j in _variables from unit in Units(_panel, j, IsLine) select (Unit: unit, Name(j))).DistinctBy(fault => fault.Unit).ToList();
        if (faults.Count > 0)
        {
            throw Exclusion.Refusal(
                faults, units, (place, name) => $"'{name}' is deterministic in {place}: it is constant, or a straight line. Remove the variable");
        }
    }

    public IEnumerable<string> Warnings()
    {
        if (_options.Kind == TestKind.Causality && Variables(series => SeriesKinds.LooksIntegrated(series, _options.Trend)) is { Length: > 0 } integrated)
        {
            yield return $"{Names(integrated)} may be integrated, and then the units' tests of causality reject too often. " +
                $"Test differences, as in diff({Name(integrated[0])}), unless the variables are cointegrated.";
        }

        if (!AssumesIntegration)
            yield break;
        foreach (var j in _variables)
        {
            if (new Exclusion(DummyUnits(j), _panel.Units.Count) is { Units.Count: > 0 } steps)
                yield return $"'{Name(j)}' moves like a dummy in {steps.Place}, where its tests mean little. Leave that out with {steps.Option}.";
        }

        if (Drifting.Length > 0)
        {
            var remedy = _options.Trend == Trend.Constant ? "`--drift`" : "`--trend constant --drift`";
            yield return $"{Names(Drifting)} plainly {(Drifting.Length == 1 ? "drifts" : "drift")}, and these tests are made for series that do not. " +
                $"Use {remedy}.";
        }

        if (StationaryResponse is { } doubt)
            yield return $"A rejection may mislead: {doubt}. Run `test unit-root` on it.";

        if (_options.Kind == TestKind.Rank && Variables(series => SeriesKinds.LooksStationary(series, _options.Trend)) is { Length: > 0 } stationary)
        {
            yield return $"{Names(stationary)} {(stationary.Length == 1 ? "looks" : "look")} stationary. Such a variable counts as a relation by " +
                "itself, so a rank up to their number is no sign of a long-run relation between the variables.";
        }
    }

    private static bool IsLine(Matrix series)
    {
        var store = default(Scratch);
        return LeastSquares.IsNoise(SeriesTests.Detrend(series, Trend.Linear, ref store).Squares, series, LeastSquares.ExactFitShare);
    }

    private static List<string> Units(Panel panel, int variable, Func<Matrix, bool> holds) =>
        [.. panel.Labels.Units.Where((_, unit) => holds(panel.Sample.Shape.LongestRun(unit).Of(panel.Sample.Unit(unit).Column(variable))))];

    private string Name(int variable) => _panel.Labels.Variables[variable];

    private string Names(int[] variables) => Wording.List(variables.Select(j => $"'{Name(j)}'"));

    private int[] Variables(Func<Matrix, bool> holds) => Array.FindAll(_variables, j => holds(Cleared.Values.EveryNthColumn(j, Cleared.Shape.Width)));

    /// <summary>The units in which a variable moves like a dummy, in the data as they were read, since time effects would hide that.</summary>
    private List<string> DummyUnits(int variable) => Units(_panel.Observed ?? _panel, variable, series => SeriesKinds.IsDummy(series.Span(0)));
}
