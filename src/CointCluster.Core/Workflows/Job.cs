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
[JsonDerivedType(typeof(TwinJob), "twin")]
internal abstract record Job
{
    /// <summary>The command that runs the job.</summary>
    public abstract string Kind { get; }

    /// <summary>A line for lists of jobs.</summary>
    public abstract string Title { get; }

    /// <summary>The span that queued the job, so that its trace goes on wherever and whenever the job runs.</summary>
    public string? TraceParent { get; init; }

    /// <summary>Refuses whatever can be refused without any work.</summary>
    public abstract void Check(Panel? panel);

    /// <param name="panel">The data as they were read; null for a simulation.</param>
    /// <param name="blocksOf">Gives the blocks that hold an estimate's prepared panel on other machines; null to work in this process.</param>
    public abstract Result Run(Panel? panel, RunContext context, Func<Panel, UnitBlocks>? blocksOf = null);

    public Result RunHere(Panel? panel, IProgress<ReplicationProgress>? progress, CancellationToken cancellation)
    {
        using var culture = new InvariantScope();
        return Run(panel, new RunContext(new LocalWorkforce(), progress, cancellation));
    }
}

/// <summary>A job on observed data.</summary>
internal abstract record PanelJob(PanelHeader Header) : Job
{
    public sealed override void Check(Panel? panel) => Samples(Required(panel));

    /// <summary>What the job would use of a panel: one part, or one for each variable that is tested by itself.</summary>
    /// <exception cref="InvalidInputException">The job cannot be done on this panel.</exception>
    public abstract Panel[] Samples(Panel panel);

    protected static Panel Required(Panel? panel) => panel ?? throw new ArgumentNullException(nameof(panel));
}

internal sealed record EstimationJob(PanelHeader Header, EstimationOptions Options) : PanelJob(Header)
{
    public override string Kind => "estimate";

    public override string Title => $"{Options.Method.Name()}: {Header.Labels.Formula}";

    /// <summary>Whether an estimate of a balanced panel of this size needs no series outside the blocks that hold them.</summary>
    public static bool StaysInBlocks(EstimationOptions options, int units, int periods) =>
        SummedUnitWork.Serves(options) && SummedUnitWork.IsLarge(units, periods) && PanelTransforms.Of(options) == PanelTransforms.None;

    public int Draws(Panel panel) => Options.Draws(panel.Sample.Shape);

    public override Panel[] Samples(Panel panel) => [new EstimationRequest(EstimationPanel.Prepare(panel, Options), Options).Panel];

    public override Result Run(Panel? panel, RunContext context, Func<Panel, UnitBlocks>? blocksOf = null)
    {
        var prepared = EstimationPanel.Prepare(Required(panel), Options);
        var units = WorkOn(prepared, blocksOf?.Invoke(prepared));
        var request = new EstimationRequest(units.Panel, Options);
        var whole = new Estimation(request, units, context).Run();
        return request.Windows?.AddTo(whole, context) ?? whole;
    }

    /// <remarks>A bootstrap needs all series here in any case, and may outlast blocks elsewhere, which its last stages would still call.</remarks>
    public UnitWork WorkOn(Panel prepared, UnitBlocks? blocks)
    {
        if (!SummedUnitWork.Serves(Options, prepared.Sample.Shape))
            return blocks is null ? new LocalUnitWork(prepared) : new BlockUnitWork(prepared, blocks);
        if (blocks is not null && Draws(prepared) == 0)
            return new SummedUnitWork(prepared, blocks);
        var here = prepared.Sample.Held is null ? prepared : new Panel(prepared.Header, prepared.Sample.Values);
        return new SummedUnitWork(here, new LocalBlocks(here, Options.Threads));
    }
}

internal sealed record TestJob(PanelHeader Header, TestOptions Options) : PanelJob(Header)
{
    public override string Kind => "test";

    public override string Title => $"{Options.Kind.Name()}: {Header.Labels.Formula}";

    public override Panel[] Samples(Panel panel) => Array.ConvertAll(TestPanels.Requests(panel, Options), request => request.Panel);

    public override Result Run(Panel? panel, RunContext context, Func<Panel, UnitBlocks>? blocksOf = null) => TestPanels.Run(Required(panel), Options, context);
}

internal sealed record MonitorJob(PanelHeader Header, MonitorOptions Options) : PanelJob(Header)
{
    public override string Kind => "monitor";

    public override string Title => $"after {Options.Plan.CalibrateTo}: {Header.Labels.Formula}";

    /// <summary>Whether the alarm can watch a model: it has each unit's own variables alone, and no means over units.</summary>
    public static bool CanWatch(EstimationOptions model) =>
        PanelTransforms.Of(model).UsesUp == UsedUp.Nothing && !model.CommonTrends && !model.Method.Estimator().HasMeanControls;

    public override Panel[] Samples(Panel panel) => [new MonitorRequest(panel, Options).Watched];

    public override Result Run(Panel? panel, RunContext context, Func<Panel, UnitBlocks>? blocksOf = null) =>
        new Monitoring(Required(panel), Options).Run(context);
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

    public override Result Run(Panel? panel, RunContext context, Func<Panel, UnitBlocks>? blocksOf = null)
    {
        Check(panel);
        return new Analysis(Required(panel), Options, context).Run();
    }
}

internal sealed record SimulationJob(DesignSpec Design, SimulationOptions Options) : Job
{
    public override string Kind => "simulate";

    public override string Title => $"{Design.Name}{(Design.Case is null ? "" : $" {Design.Case}")}, {Wording.Count(Options.Periods, "period")}";

    public override void Check(Panel? panel) => _ = new MonteCarlo(Design, Options);

    public override Result Run(Panel? panel, RunContext context, Func<Panel, UnitBlocks>? blocksOf = null) => new MonteCarlo(Design, Options).Run(context);
}
