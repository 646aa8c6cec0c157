using CointCluster.Core.Replication;

namespace CointCluster.Core.Workflows;

/// <summary>The panel as the tests see it. If it is unbalanced, each unit has its longest run, and a variable that is tested alone its own periods.</summary>
internal static class TestPanels
{
    public static TestRequest[] Requests(Panel panel, TestOptions options)
    {
        var groups = TestRequest.GroupsOf(panel.Sample.Shape, options.Kind);
        var parts = panel.Sample.Shape.Coverage is not null && groups.Length > 1 ? groups.Select(group => PanelParts.OfVariable(panel, group[0])) : [panel];
        return [.. parts.Select(part => new TestRequest(Prepare(part, options), options))];
    }

    public static TestResult Run(Panel panel, TestOptions options, RunContext context)
    {
        var requests = Requests(panel, options);
        var unitNulls = new Tests.UnitNulls(options.Threads, context);
        var results = Array.ConvertAll(requests, request => new Testing(request, context) { UnitNulls = unitNulls }.Run());
        if (results.Length == 1)
            return results[0];

        var parts = Array.ConvertAll(requests, request => request.Panel);
        var units = parts.SelectMany(part => part.Units).ToHashSet();
        var first = parts.Min(part => Array.IndexOf(panel.Header.Periods, part.Periods[0]));
        var last = parts.Max(part => Array.IndexOf(panel.Header.Periods, part.Periods[^1]));
        return results[0] with
        {
            Model = Testing.ModelName(panel.Labels),
            Sample = new EstimationSample
            {
                Units = units.Count,
                Periods = last - first + 1,
                First = panel.Periods[first],
                Last = panel.Periods[last],
                Origin = panel.Origin with
                {
                    Available = results.Max(result => result.Sample.Origin.Available),
                    DroppedUnits = [.. panel.Origin.DroppedUnits, .. panel.Units.Except(units)],
                },
                Spans = [.. from part in parts from span in Testing.Spans(part) select span with { Term = part.Labels.Regressors[0] }],
            },
            Tests = [.. results.SelectMany(result => result.Tests)],
            Warnings = [.. results.SelectMany(result => result.Warnings).Distinct()],
        };
    }

    private static Panel Prepare(Panel panel, TestOptions options)
    {
        var user = panel.Variables.Count - panel.Labels.Dummies.Length == 1 ? $"test of '{panel.Variables[0]}'" : "test";
        var kept = PanelParts.LongestRuns(panel, $"A {user}");
        var transforms = PanelTransforms.Of(options);
        var prepared = transforms.Apply(kept);
        var shape = prepared.Sample.Shape;
        if (shape.Coverage is null)
            return prepared;

        // If even the longest unit is too short, the request says what would fit.
        var needed = TestRequest.PeriodsNeeded(prepared, options);
        var anyFits = Enumerable.Range(0, shape.Units).Any(unit => shape.PeriodsOf(unit) >= needed);
        var admitted = PanelParts.WithoutShortUnits(
            kept, unit => anyFits && shape.PeriodsOf(unit) < needed, $"this {user}, which takes {needed:N0} consecutive periods");
        return admitted == kept ? prepared : transforms.Apply(admitted);
    }
}
