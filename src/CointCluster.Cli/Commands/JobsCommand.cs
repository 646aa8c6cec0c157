using CointCluster.Contracts;
using CointCluster.Reports;
using CointCluster.Silo.Views;

namespace CointCluster.Cli.Commands;

internal sealed class JobsCommand : ToolCommand
{
    private readonly Flag<string?> _action;
    private readonly Flag<string> _id;
    private readonly OutputFlags _output;
    private readonly SiloFlags _silos;

    public JobsCommand()
        : base(
            "jobs",
            "List a server's jobs, cancel one, or wait for its result.",
            "jobs --cluster 127.0.0.1:30000",
            "jobs cancel 0b5e6a57-3c1d-4f0e-9a0c-2f6a1d7c9e42 --cluster 127.0.0.1:30000",
            "jobs result 0b5e6a57-3c1d-4f0e-9a0c-2f6a1d7c9e42 --format json --cluster 127.0.0.1:30000")
    {
        _action = Options.Text("ACTION", "", "cancel or result. Default: list the jobs.");
        _id = Options.Required("ID", "", "The job.", "Give a job's id, as `cointcluster jobs` lists it.");
        (_output, _silos) = (new OutputFlags(Options), new SiloFlags(Options, stores: true));
    }

    public override async Task RunAsync(Arguments arguments, Session session, CancellationToken cancellation)
    {
        var (terminal, action, output) = (session.Terminal, _action(arguments), _output.Read(arguments, []));
        if (action is not (null or "cancel" or "result"))
            throw Flags.Unreadable("ACTION", action, "`cancel ID` or `result ID`, or nothing to list the jobs");
        var id = action is null ? default
            : Guid.TryParse(_id(arguments), out var given) ? given
            : throw Flags.Unreadable("ID", _id(arguments), "a job's id, as `cointcluster jobs` lists it");
        ModelOptions.Require(
            action == "result" || output is { Page: null, Format: ReportFormat.Table or ReportFormat.Json or ReportFormat.Csv },
            "A list of jobs is a table, JSON or CSV. Other formats and `--report` belong to `jobs result ID`.");
        var client = await _silos.Connect(arguments, session, StoreUse.Existing, cancellation);
        if (action == "result")
        {
            ModelOptions.Require(
                _silos.Cluster(arguments) is not null || !(await client.Jobs.GetAsync(id, cancellation)).IsOpen,
                "The job has not ended, and only a server runs it. Name that with `--cluster`.");
            var result = await ProgressBar.Around(terminal, "Replications", report => client.Jobs.WaitAsync(id, new Relay(report), cancellation));
            output.Write(session, [result]);
            return;
        }

        IReadOnlyList<JobInfo> jobs = action is null ? await client.Jobs.ListAsync(cancellation) : [await client.Jobs.CancelAsync(id, cancellation)];
        var format = output.Format switch { ReportFormat.Json => ListFormat.Json, ReportFormat.Csv => ListFormat.Csv, _ => ListFormat.Table };
        new Listing(output.Destination, format).Write(terminal, $"Jobs", [.. jobs.Select(JobRow.Of)], json => JobViews.Write(json, jobs));
    }
}
