using CointCluster.Core.Estimators;
using CointCluster.Core.Replication;
using CointCluster.Core.Simulation;

namespace CointCluster.Core.Workflows;

/// <summary>One experiment from start to finish.</summary>
internal static class MonteCarlo
{
    public static SimulationResult Run(Experiment experiment, RunContext context)
    {
        var design = experiment.Design;
        var options = experiment.Options;
        var summary = new SimulationSummary(experiment);
        var failures = ReplicationEngine.Run(new SimulationDraws(design, options), new Matrix(0, 0), options.Replications, options.Threads, summary, context);
        ModelOptions.Require(failures.Count < options.Replications, $"Every replication failed. The first failure: {failures.FirstReason}");

        return new SimulationResult
        {
            Design = design.Name,
            Case = design.Case,
            Missing = design.Missing,
            Units = design.Units,
            Slopes = design.Slopes,
            Settings = Settings(experiment),
            Estimates = [.. summary.Estimates()],
            Tests = [.. summary.Tests()],
            Failed = failures.Count,
            Warnings = [.. failures.Warnings(options.Replications, "replications"), .. Warnings(experiment)],
        };
    }

    /// <summary>Controls and the long-run method can differ between samples only through automatic leads and lags.</summary>
    private static SimulationOptions Settings(Experiment experiment)
    {
        var estimators = experiment.Estimators;
        var settings = experiment.Options with { Threads = null, Estimators = [.. estimators.Select(estimator => estimator.Name)] };

        // Ordinary DOLS has its own controls whatever the others have.
        var planner = (Array.Find(estimators, estimator => estimator.Method != Method.Dols) ?? estimators[0]).Planner;
        return planner.Search is null ? settings with { Controls = planner.Shortest.Spec.Controls, LongRun = planner.Shortest.LongRun.Method } : settings;
    }

    private static IEnumerable<string> Warnings(Experiment experiment)
    {
        var slopes = experiment.Design.Slopes;
        var k = experiment.Design.SlopesPerUnit;
        var slopesDiffer = slopes.Where((slope, i) => slope != slopes[i % k]).Any();
        if (slopesDiffer && experiment.Estimators.Any(estimator => estimator.Method.IsPooled()))
            yield return "The true slopes differ between units, so the pooled estimators are misspecified. They are measured against the mean slope.";
        if ((slopesDiffer || experiment.Design.World == FactorWorld.DifferentSlopes) && experiment.Options.Bootstrap > 1)
            yield return "The true slopes differ between units, so the rejection rates of `homogeneity` and `joint` are power, not size.";
        if (experiment.Options.Null is not null)
            yield return "The tests are of the slopes in `--null`. Where those are false, the rejection rates are power, not size.";
    }
}
