using CointCluster.Client;
using CointCluster.Contracts;
using CointCluster.Data;
using CointCluster.Data.Options;
using CointCluster.Data.Periods;
using CointCluster.Data.Shaping;
using CointCluster.Reports;
using CointCluster.Silo.Views;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace CointCluster.Silo.Http;

internal static class JobRoutes
{
    private static readonly OrderedDictionary<string, (OptionSet Options, Reader Read)> Kinds = new()
    {
        ["estimate"] = Kind(options => OnPanel(options, EstimateFlags(options), (header, settings) => new EstimationJob(header, settings))),
        ["test"] = Kind(options => OnPanel<TestOptions>(options, new TestFlags(options).Read, (header, settings) => new TestJob(header, settings))),
        ["monitor"] = Kind(options => OnPanel<MonitorOptions>(options, new MonitorFlags(options).Read, MonitorJobs.For)),
        ["analyze"] = Kind(options => OnPanel<AnalysisOptions>(options, new AnalysisFlags(options).Read, (header, plan) => new AnalysisJob(header, plan))),
        ["simulate"] = Kind(Simulate),
    };

    /// <summary>The fields that tell a job's kind, if the body does not name it.</summary>
    private static readonly (string Field, string? Kind)[] Telltales =
        [("design", "simulate"), ("like", "simulate"), ("test", "test"), ("calibrate_to", "monitor")];

    private delegate Task<(Job Job, Panel? Panel)> Reader(Arguments arguments, CointClusterClient client, CancellationToken cancellation);

    public static void Map(RouteGroupBuilder jobs)
    {
        jobs.MapPost("", Submit).RequireRateLimiting(Api.Uploads)
            .WithSummary("Queues a job.").TakesFields([.. Kinds.Values.Select(kind => kind.Options)]).Answers("Job", StatusCodes.Status202Accepted);
        jobs.MapGet("", List).WithSummary("Lists the jobs, newest first.").Answers("JobList");
        jobs.MapGet("/{id:guid}", Show).WithSummary("A job's progress, and its result once it is done.").Answers("Job");
        jobs.MapGet("/{id:guid}/result", Result)
            .WithSummary("Waits for a job, and gives the bytes that the command line would print as JSON.")
            .Answers("Result");
        jobs.MapDelete("/{id:guid}", Cancel).WithSummary("Cancels a job.").Answers("Job");
    }

    /// <summary>The fields of the body that queues one kind of job.</summary>
    public static OptionSet OptionsOf(string kind) => Kinds[kind].Options;

    private static (OptionSet, Reader) Kind(Func<OptionSet, Reader> declare)
    {
        var options = new OptionSet();
        options.Text("--kind", "", "The command that the job stands for. Default: that of any `design`, `like`, `test` or `calibrate_to`, else estimate.");
        return (options, declare(options));
    }

    private static Reader OnPanel<T>(OptionSet options, Flag<(string Formula, DataOptions Data, T Options)> flags, Func<PanelHeader, T, PanelJob> create)
    {
        var panel = options.Required("--panel", "NAME", "The stored panel.", "Name a stored panel, or give a `design` to simulate.");
        var version = options.AsOf();
        return async (arguments, client, cancellation) =>
        {
            var name = panel(arguments);
            var asOf = version(arguments) ?? (await client.Panels.ListAsync(cancellation)).FirstOrDefault(stored => stored.Name == name)?.Version;
            var (formula, data, settings) = flags(arguments.PinnedTo(asOf));
            var sample = await client.Panels.Read(name, formula, data, asOf, new PanelUse(header => [create(header, settings)]), cancellation);
            return (create(sample.Header, settings), sample);
        };
    }

    private static Flag<(string Formula, DataOptions Data, EstimationOptions Options)> EstimateFlags(OptionSet options)
    {
        var flags = new EstimationFlags(options);
        var residuals = options.Switch("--residuals", "Add each unit's fitted values and equilibrium errors to the result.");
        return arguments =>
        {
            var model = flags.Read(arguments);
            return model with { Options = model.Options with { Residuals = residuals(arguments) } };
        };
    }

    private static Reader Simulate(OptionSet options)
    {
        var flags = new SimulationFlags(options, allowFiles: false);
        var version = options.AsOf();
        return async (arguments, client, cancellation) =>
        {
            if (flags.Twin.Read(arguments) is not { } twin)
            {
                ModelOptions.Require(version(arguments) is null, "`--as-of` is a version of the panel in `like`. Remove it, or name that.");
                return (flags.Read(arguments), null);
            }

            var job = flags.ReadTwin(arguments, twin);
            var use = new PanelUse(header => [job(header)]);
            var real = await client.Panels.Read(twin.Sources[0], twin.Formula, twin.Data, version(arguments), use, cancellation);
            return (job(real.Header), real);
        };
    }

    private static async Task<IResult> Submit(HttpRequest request, CointClusterClient client, CancellationToken cancellation)
    {
        var fields = await request.Fields();
        var name = fields.GetValueOrDefault("kind")?.Texts.FirstOrDefault()
            ?? Telltales.FirstOrDefault(telltale => fields.ContainsKey(telltale.Field)).Kind ?? "estimate";
        if (!Kinds.TryGetValue(name, out var kind))
            throw Flags.Unreadable("kind", name, $"one of {string.Join(", ", Kinds.Keys)}");
        var (job, panel) = await kind.Read(kind.Options.Bind(fields), client, cancellation);
        var queued = await client.Jobs.GetAsync(await client.Jobs.Submit(Guid.NewGuid(), job, panel, cancellation), cancellation);
        request.HttpContext.Response.Headers.Location = $"/v1/jobs/{queued.Id}";
        return Exchange.Json(json => JobViews.Write(json, queued, null), StatusCodes.Status202Accepted);
    }

    private static async Task<IResult> List(CointClusterClient client, CancellationToken cancellation)
    {
        var jobs = await client.Jobs.ListAsync(cancellation);
        return Exchange.Json(json => JobViews.Write(json, jobs));
    }

    private static async Task<IResult> Show(Guid id, CointClusterClient client, CancellationToken cancellation)
    {
        var job = await client.Jobs.GetAsync(id, cancellation);
        var result = job.Status == JobStatus.Done ? await client.Jobs.WaitAsync(id, null, cancellation) : null;
        return Exchange.Json(json => JobViews.Write(json, job, result));
    }

    private static async Task<IResult> Result(Guid id, CointClusterClient client, CancellationToken cancellation)
    {
        try
        {
            var result = await client.Jobs.WaitAsync(id, null, cancellation);
            return Exchange.Json(json => json.Fields(result));
        }
        catch (ClusterException error) when (error.Fault == ClusterFault.Failed)
        {
            return Results.Problem(error.Message, statusCode: StatusCodes.Status409Conflict);
        }
    }

    private static async Task<IResult> Cancel(Guid id, CointClusterClient client, CancellationToken cancellation)
    {
        var job = await client.Jobs.CancelAsync(id, cancellation);
        return Exchange.Json(json => JobViews.Write(json, job, null));
    }
}
