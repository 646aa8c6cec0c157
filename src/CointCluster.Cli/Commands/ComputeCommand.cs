using CointCluster.Client;

namespace CointCluster.Cli.Commands;

/// <summary>A job, with its data if it has any.</summary>
internal sealed record Work(Job Job, Panel? Panel);

/// <summary>A command whose work is jobs: it waits for them, or leaves them queued on a cluster.</summary>
internal abstract class ComputeCommand(string name, string description, params string[] examples) : ToolCommand(name, description, examples)
{
    private Flag<bool> _detach = _ => false;

    protected SiloFlags AddSiloFlags(bool stores)
    {
        _detach = Options.Switch("--detach", "Queue the job on the cluster, print its id, and do not wait.");
        return new SiloFlags(Options, stores);
    }

    /// <summary>Whether the jobs are to be left queued. Refuses the options that conflict with detaching.</summary>
    protected bool CheckDetach(Arguments arguments, SiloFlags silos)
    {
        if (!_detach(arguments))
            return false;
        ModelOptions.Require(silos.Cluster(arguments) is not null, "`--detach` needs a server to leave the job with. Name one with `--cluster`.");
        ModelOptions.Require(
            (arguments("--output") ?? arguments("--report")) is null,
            "With `--detach` there is no result yet for `--output` or `--report`. Give those to `cointcluster jobs result ID`.");
        ModelOptions.Require(arguments("--residuals") is null, "With `--detach` there is no result yet for `--residuals`. Remove one of them.");
        return true;
    }

    /// <returns>The results; null if the jobs were left queued.</returns>
    protected async Task<List<Result>?> Run(
        IReadOnlyList<Work> jobs, Arguments arguments, Terminal terminal, Task<CointClusterClient> connecting, CancellationToken cancellation)
    {
        foreach (var (job, panel) in jobs.Skip(1))
            job.Check(panel);
        var client = await connecting;
        if (_detach(arguments))
        {
            foreach (var (job, panel) in jobs)
                await terminal.Output.WriteAsync($"{await client.Jobs.Submit(Guid.NewGuid(), job, panel, cancellation)}\n");
            return null;
        }

        var label = jobs[0].Job switch { EstimationJob => "Bootstrap", AnalysisJob => "Analysis", _ => "Replications" };
        return await ProgressBar.Around(terminal, label, async report =>
        {
            List<Result> finished = [];
            foreach (var (job, panel) in jobs)
            {
                var relay = new Relay(progress => report(new((finished.Count * progress.Total) + progress.Done, jobs.Count * progress.Total)));
                finished.Add(await client.Run(job, panel, relay, cancellation));
            }

            return finished;
        });
    }
}
