using CointCluster.Core.Blocks;
using CointCluster.Core.Estimators;
using CointCluster.Core.Replication;
using CointCluster.Core.Simulation;
using CointCluster.Core.Workflows;

namespace CointCluster.Core;

/// <summary>A Monte Carlo experiment on a design that is fitted to a real panel.</summary>
internal sealed record TwinJob(PanelHeader Header, Twin Twin, SimulationOptions Options) : PanelJob(Header)
{
    public const string DesignName = "twin";

    /// <summary>Methods that rest on different assumptions. Those that a panel cannot carry are left out.</summary>
    private static readonly Method[] Usual = [Method.Dols, Method.Dsur, Method.PanelDols, Method.MeanGroup, Method.PooledMeanGroup, Method.Hierarchical];

    public override string Kind => "simulate";

    public override string Title => $"{Twin.Name()} twin of {Header.Labels.Formula}";

    /// <summary>The units and periods of a panel that a twin has: those on which each unit's relation can be fitted.</summary>
    /// <exception cref="InvalidInputException">The panel has no such relation.</exception>
    public static Panel Usable(Panel panel, Trend trend)
    {
        ModelOptions.Require(panel.Labels is { Responses.Length: 1, Equation: null }, "`--like` takes one relation. Give a formula like \"y ~ x\".");
        var options = new EstimationOptions { Method = Method.Dols, Trend = trend, Leads = 0, Lags = 1, Bootstrap = 0 };
        var usable = new EstimationJob(panel.Header, options).Samples(panel)[0];
        FittedRelation.ByLeastSquares(usable, trend.Terms());
        return usable;
    }

    public override Panel[] Samples(Panel panel) => [Prepare(panel).Usable];

    public override Result Run(Panel? panel, RunContext context, Func<Panel, UnitBlocks>? blocksOf = null)
    {
        var (usable, trials) = Prepare(Required(panel));
        var truth = new TwinRelation(usable.Sample, Options.Trend.Terms()).MeanSlopes.Span(0).ToArray();
        var (rows, warnings) = IntervalSummary.Run(trials, usable.Sample.Values, context);
        string[] adrift = Twin == Twin.Adrift ? ["No gap closes in this twin, so even a narrow interval describes no long-run relation."] : [];
        return new SimulationResult
        {
            Design = DesignName,
            Case = Twin.Name(),
            Units = usable.Units.Count,
            Slopes = [.. usable.Units.SelectMany(_ => truth)],
            Settings = Options with
            {
                Threads = null,
                Periods = usable.Periods.Count,
                Estimators = Array.ConvertAll(trials.Methods, Methods.Name),
                Bootstrap = trials.OptionsOf(Method.Dols, 0).Bootstrap,
            },
            Estimates = [],
            Tests = [],
            Intervals = rows,
            Warnings = [.. usable.Origin.Warnings, .. adrift, .. warnings],
        };
    }

    private (Panel Usable, IntervalTrials Trials) Prepare(Panel panel)
    {
        var usable = Usable(panel, Options.Trend);
        var trials = Trials(usable);
        IntervalSummary.Check(trials, usable);
        return (usable, trials);
    }

    private IntervalTrials Trials(Panel usable)
    {
        Options.Validate();
        ModelOptions.Require(
            Options is { Null: null, BootstrapSize: false, Bootstrap: not 1 },
            "A twin measures intervals, and no tests. Remove `--null`, `--bootstrap-size` and `--bootstrap 1`.");
        var design = new TwinDesign(usable.Header, Twin);
        bool IsCarried(Method method)
        {
            try
            {
                IntervalSummary.Check(new IntervalTrials(design, [method], Options with { Replications = 1 }), usable);
                return true;
            }
            catch (InvalidInputException) when (method != Usual[0])
            {
                return false;
            }
        }

        return new IntervalTrials(design, Options.Estimators is { } names ? Named(names) : Array.FindAll(Usual, IsCarried), Options);
    }

    private static Method[] Named(IReadOnlyList<string> names)
    {
        var offered = Enum.GetValues<Method>().Where(method => !method.IsStructural()).ToDictionary(Methods.Name);
        var unknown = names.Except(offered.Keys).ToList();
        ModelOptions.Require(
            names.Count > 0 && unknown.Count == 0,
            $"`--estimators` names '{Wording.List(unknown)}', which a twin does not have. Choose among {Wording.List(offered.Keys, 40)}.");
        return [.. names.Distinct().Select(name => offered[name])];
    }
}
