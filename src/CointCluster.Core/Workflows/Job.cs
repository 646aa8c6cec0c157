using System.Text.Json.Serialization;
using CointCluster.Core.Blocks;
using CointCluster.Core.Estimators;
using CointCluster.Core.Replication;
using CointCluster.Core.Simulation;
using CointCluster.Core.Workflows;

namespace CointCluster.Core;

/// <summary>A piece of work as plain data, but for its panel's numbers. The same job gives the same result anywhere.</summary>
[JsonDerivedType(typeof(EstimationJob), "estimate")]
[JsonDerivedType(typeof(SimulationJob), "simulate")]
[JsonDerivedType(typeof(TestJob), "test")]
[JsonDerivedType(typeof(MonitorJob), "monitor")]
[JsonDerivedType(typeof(AnalysisJob), "analyze")]
internal abstract record Job
{
    /// <summary>The command that runs it.</summary>
    public abstract string Kind { get; }

    /// <summary>A line for lists of jobs.</summary>
    public abstract string Title { get; }

    /// <summary>The span that queued it, so that its trace goes on wherever and whenever it runs.</summary>
    public string? TraceParent { get; init; }

    /// <summary>The panel as the model sees it, which is the one that the units hold.</summary>
    public virtual Panel? Prepare(Panel? panel) => panel;

    /// <summary>The way to a prepared panel's units.</summary>
    /// <param name="panel">The panel.</param>
    /// <param name="blocks">Those that hold it elsewhere; null to work in this process.</param>
    public virtual UnitWork Reach(Panel panel, UnitBlocks? blocks) => new LocalUnitWork(panel);

    /// <summary>Refuses whatever can be refused without any work.</summary>
    public abstract void Check(Panel? panel);

    /// <param name="units">Reaches the prepared panel, for a <see cref="PanelJob"/>.</param>
    /// <param name="context">Where replications run.</param>
    public abstract Result Run(UnitWork? units, RunContext context);

    public Result RunHere(Panel? panel, IProgress<ReplicationProgress>? progress, CancellationToken cancellation)
    {
        using var culture = new InvariantScope();
        var units = Prepare(panel) is { } prepared ? Reach(prepared, blocks: null) : null;
        return Run(units, new RunContext(new LocalWorkforce(), progress, cancellation));
    }
}

/// <summary>A job on observed data.</summary>
internal abstract record PanelJob(PanelHeader Header) : Job
{
    public sealed override void Check(Panel? panel) => Samples(Required(panel));

    /// <summary>What it would use of a panel: one part, or one for each variable that is tested by itself.</summary>
    /// <exception cref="InvalidInputException">It cannot be done on this panel.</exception>
    public abstract Panel[] Samples(Panel panel);

    protected static Panel Required(Panel? panel) => panel ?? throw new ArgumentNullException(nameof(panel));
}

internal sealed record EstimationJob(PanelHeader Header, EstimationOptions Options) : PanelJob(Header)
{
    public override string Kind => "estimate";

    public override string Title => $"{Options.Method.Name()}: {Header.Labels.Formula}";

    public override Panel? Prepare(Panel? panel) => EstimationPanel.Prepare(Required(panel), Options);

    /// <remarks>A bootstrap needs all series here in any case, and may outlast blocks elsewhere, which its last stages would still call.</remarks>
    public override UnitWork Reach(Panel panel, UnitBlocks? blocks)
    {
        var shape = panel.Sample.Shape;
        if (!SummedUnitWork.Serves(Options, shape))
            return blocks is null ? new LocalUnitWork(panel) : new BlockUnitWork(panel, blocks);
        if (blocks is not null && Options.Draws(shape) == 0)
            return new SummedUnitWork(panel, blocks);
        var here = panel.Sample.Held is null ? panel : new Panel(panel.Header, panel.Sample.Values);
        return new SummedUnitWork(here, new LocalBlocks(here, Options.Threads));
    }

    public override Panel[] Samples(Panel panel) => [new EstimationRequest(Required(Prepare(panel)), Options).Panel];

    public override Result Run(UnitWork? units, RunContext context)
    {
        ArgumentNullException.ThrowIfNull(units);
        var request = new EstimationRequest(units.Panel, Options);
        var whole = new Estimation(request, units, context).Run();
        return request.Windows?.AddTo(whole, context) ?? whole;
    }
}

internal sealed record TestJob(PanelHeader Header, TestOptions Options) : PanelJob(Header)
{
    public override string Kind => "test";

    public override string Title => $"{Options.Kind.Name()}: {Header.Labels.Formula}";

    public override Panel[] Samples(Panel panel) => Array.ConvertAll(TestPanels.Requests(panel, Options), request => request.Panel);

    public override Result Run(UnitWork? units, RunContext context) => TestPanels.Run(Required(units?.Panel), Options, context);
}

internal sealed record MonitorJob(PanelHeader Header, MonitorOptions Options) : PanelJob(Header)
{
    public override string Kind => "monitor";

    public override string Title => $"after {Options.Plan.CalibrateTo}: {Header.Labels.Formula}";

    public override Panel[] Samples(Panel panel) => [new MonitorRequest(panel, Options).Watched];

    public override Result Run(UnitWork? units, RunContext context) => new Monitoring(new MonitorRequest(Required(units?.Panel), Options)).Run(context);
}

internal sealed record AnalysisJob(PanelHeader Header, AnalysisOptions Options) : PanelJob(Header)
{
    public override string Kind => "analyze";

    public override string Title => $"analysis: {Header.Labels.Formula}";

    public override Panel[] Samples(Panel panel)
    {
        Options.Validate();
        ModelOptions.Require(panel.Labels is { Responses.Length: 1, Equation: null }, "`analyze` takes one relation. Give a formula like \"y ~ x\".");
        return new EstimationJob(Header, Options.Estimation).Samples(panel);
    }

    public override Result Run(UnitWork? units, RunContext context)
    {
        Check(units?.Panel);
        return new Analysis(Required(units?.Panel), Options, context).Run();
    }
}

internal sealed record SimulationJob(DesignSpec Design, SimulationOptions Options) : Job
{
    public override string Kind => "simulate";

    public override string Title => $"{Design.Name}{(Design.Case is null ? "" : $" {Design.Case}")}, {Wording.Count(Options.Periods, "period")}";

    public override void Check(Panel? panel) => _ = new Experiment(Design, Options);

    public override Result Run(UnitWork? units, RunContext context) => MonteCarlo.Run(new Experiment(Design, Options), context);
}
