using CointCluster.Core.Estimators;
using CointCluster.Core.Replication;
using CointCluster.Core.Simulation;

namespace CointCluster.Core.Workflows;

/// <summary>One experiment from start to finish.</summary>
/// <remarks>A sampler has no stages to share and no tests to measure. Where one is named, all named methods also stand <see cref="IntervalTrials"/>.</remarks>
internal sealed class MonteCarlo
{
    private readonly DesignSpec _design;
    private readonly Experiment? _experiment;
    private readonly IntervalTrials? _trials;

    /// <exception cref="InvalidInputException">The samples cannot carry the models, or the options conflict.</exception>
    public MonteCarlo(DesignSpec design, SimulationOptions options)
    {
        _design = design;
        var named = EstimatorVariant.Offered(design).Where(variant => options.Estimators?.Contains(variant.Name) == true).ToList();
        var sampled = named.Where(variant => variant.Method.Estimator().Conclude(fromStages: () => false, bySampling: () => true)).ToList();
        string[]? staged = options.Estimators is { } names ? [.. names.Except(sampled.Select(variant => variant.Name))] : null;
        if (sampled.Count == 0 || staged is not [])
            _experiment = new Experiment(design, options with { Estimators = staged });
        if (sampled.Count == 0)
            return;

        options.Validate();
        var first = new SimulationDesign(design).Generate(options.Periods, options.Seed);
        Method[] methods = [.. named.Where(variant => variant.Name == variant.Method.Name()).Select(variant => variant.Method)];
        _trials = new IntervalTrials(new NamedDesign(first.Header, design), methods, options);
        IntervalSummary.Check(_trials, first);
    }

    public SimulationResult Run(RunContext context)
    {
        var result = _experiment is null ? null : Run(_experiment, context);
        if (_trials is not { Options: var options })
            return result ?? throw new InvalidOperationException("There is nothing to simulate.");

        var (rows, warnings) = IntervalSummary.Run(_trials, new Matrix(0, 0), context);
        result ??= Frame(_design, options with { Threads = null });
        string[] untested = options.Null is null ? [] : ["`--null` has no part in the intervals, which are held against the true slopes."];
        return result with
        {
            Settings = result.Settings with { Estimators = options.Estimators },
            Intervals = rows,
            Warnings = [.. result.Warnings, .. untested, .. warnings],
        };
    }

    private static SimulationResult Frame(DesignSpec design, SimulationOptions settings) => new()
    {
        Design = design.Name,
        Case = design.Case,
        Missing = design.Missing,
        Units = design.Units,
        Slopes = design.Slopes,
        Settings = settings,
        Estimates = [],
        Tests = [],
        Warnings = [],
    };

    private static SimulationResult Run(Experiment experiment, RunContext context)
    {
        var design = experiment.Design;
        var options = experiment.Options;
        var summary = new SimulationSummary(experiment);
        var failures = ReplicationEngine.Run(new SimulationDraws(design, options), new Matrix(0, 0), options.Replications, options.Threads, summary, context);
        failures.RefuseIfAll(options.Replications);

        return Frame(design, Settings(experiment)) with
        {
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
