using CointCluster.Core.Estimators;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Simulation;

internal sealed record SimulationJob(DesignSpec Design, SimulationOptions Options) : Job
{
    public override string Kind => "simulate";

    public override string Title => $"{Design.Name}{(Design.Case is null ? "" : $" {Design.Case}")}, {Wording.Count(Options.Periods, "period")}";

    public override void Check(Panel? panel) => _ = new Experiment(this);

    public override Result Run(IUnitWork? units, RunContext context) => new Experiment(this).Run(context);
}

/// <summary>One estimator in an experiment, and where its numbers lie in a replication's row.</summary>
/// <remarks>The order is: slopes less their true values, statistics, and the bootstrap draw's statistics if any.</remarks>
/// <param name="Name">The estimator's name.</param>
/// <param name="Method">Its method.</param>
/// <param name="KnownOmega">Whether it uses the true long-run covariance.</param>
/// <param name="Truth">Its true slopes.</param>
/// <param name="Tested">The slopes under test.</param>
/// <param name="HasHomogeneity">Whether there is more than one set of slopes.</param>
/// <param name="Bootstrapped">Whether each sample gets a bootstrap draw.</param>
/// <param name="Offset">Its first cell in the row.</param>
internal sealed record Arm(
    string Name, Method Method, bool KnownOmega, double[] Truth, double[] Tested, bool HasHomogeneity, bool Bootstrapped, int Offset)
{
    public int Slopes => Truth.Length;

    /// <summary>The absolute t ratios, the joint statistic, and the homogeneity statistic if any.</summary>
    public int Statistics => Slopes + (HasHomogeneity ? 2 : 1);

    public int FirstStatistic => Offset + Slopes;

    public int End => FirstStatistic + (Statistics * (Bootstrapped ? 2 : 1));
}

/// <summary>A Monte Carlo experiment with its options checked and its defaults filled in.</summary>
internal sealed class Experiment
{
    private static readonly (string Name, Method Method, bool Known)[] Estimators =
    [
        ("dols", Method.Dols, false), ("sdols", Method.SystemDols, false), ("dsur-known", Method.Dsur, true), ("dsur", Method.Dsur, false),
        ("pdols", Method.PanelDols, false), ("rdsur-known", Method.RestrictedDsur, true), ("rdsur", Method.RestrictedDsur, false),
    ];

    private readonly Dictionary<Method, Planner> _planners = [];

    public Experiment(SimulationJob job)
    {
        var (design, options) = job;
        options.Validate();
        Shape = design.Shape(options.Periods);
        ModelOptions.Require(
            options.Null is null || (options.Null.Count == design.Regressors && options.Null.All(double.IsFinite)),
            $"`--null` must give {Wording.Count(design.Regressors, "number")}, one for each regressor.");

        var usual = DesignSpec.StockWatsonShifts(options.Periods);
        Design = design;
        Options = options with
        {
            Leads = options.Leads ?? design.Leads ?? usual,
            Lags = options.Lags ?? (options.LeadsOnly ? 0 : design.Lags ?? usual),
        };
        Arms = CreateArms();
        foreach (var method in Arms.Select(arm => arm.Method).Distinct())
            _planners[method] = new Planner(Shape, Options, method, () => Enumerable.Range(0, Shape.Slopes));
    }

    public DesignSpec Design { get; }

    public SimulationOptions Options { get; }

    public PanelShape Shape { get; }

    public Arm[] Arms { get; }

    public int Width => Arms[^1].End;

    public Planner PlannerFor(Method method) => _planners[method];

    public SimulationResult Run(RunContext context)
    {
        var summary = new SimulationSummary(this);
        var job = new ReplicationJob(null, new SimulationJob(Design, Options));
        var failures = ReplicationEngine.Run(job, new Matrix(0, 0), Options.Replications, Options.Threads, summary, context);
        ModelOptions.Require(failures.Count < Options.Replications, $"Every replication failed. The first failure: {failures.FirstReason}");

        // Controls and the long-run method can differ between samples only through automatic leads and lags.
        var planner = PlannerFor((Array.Find(Arms, arm => arm.Method != Method.Dols) ?? Arms[0]).Method);
        var settings = Options with { Threads = null, Estimators = [.. Arms.Select(arm => arm.Name)] };
        if (planner.Search is null)
            settings = settings with { Controls = planner.Shortest.Layout.Controls, LongRun = planner.Shortest.LongRun.Method };
        return new SimulationResult
        {
            Design = Design.Name,
            Case = Design.Case,
            Units = Design.Units,
            Slopes = Design.Slopes,
            Settings = settings,
            Estimates = [.. summary.Estimates()],
            Tests = [.. summary.Tests()],
            Failed = failures.Count,
            Warnings = [.. failures.Warnings(Options.Replications, "replications"), .. Warnings()],
        };
    }

    private IEnumerable<string> Warnings()
    {
        var k = Design.Regressors;
        if (Arms.Any(arm => arm.Method.IsPooled()) && Design.Slopes.Where((slope, i) => slope != Design.Slopes[i % k]).Any())
            yield return "The true slopes differ between units, so the pooled estimators are misspecified. They are measured against the mean slope.";
        if (Options.Null is not null)
            yield return "The tests are of the slopes in `--null`. Where those are false, the rejection rates are power, not size.";
    }

    private Arm[] CreateArms()
    {
        var offered = Estimators.Where(e => !e.Known || Design.Transition is not null).ToList();
        var names = Options.Estimators ?? [.. offered.Select(e => e.Name)];
        var unknown = names.Except(offered.Select(e => e.Name)).ToList();
        ModelOptions.Require(
            names.Count > 0 && unknown.Count == 0,
            $"`--estimators` names '{Wording.List(unknown)}', which `{Design.Name}` does not have. Choose among {Wording.List(offered.Select(e => e.Name))}.");

        var k = Design.Regressors;
        var mean = Enumerable.Range(0, k).Select(j => Design.Slopes.Where((_, i) => i % k == j).Average()).ToArray();
        List<Arm> arms = [];
        foreach (var (name, method, known) in offered.Where(e => names.Contains(e.Name)))
        {
            var truth = method.IsPooled() ? mean : Design.Slopes;
            arms.Add(new Arm(
                name, method, known, truth, Options.Null?.ToArray() ?? truth, truth.Length > k, Options.BootstrapSize && !known, arms.Count == 0 ? 0 : arms[^1].End));
        }

        return [.. arms];
    }
}
