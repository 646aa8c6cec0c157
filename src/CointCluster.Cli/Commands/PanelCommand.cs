using CointCluster.Data;

namespace CointCluster.Cli.Commands;

/// <summary>A command that reads a panel, runs one job on it, and writes the result.</summary>
internal abstract class PanelCommand<T> : ComputeCommand
{
    private readonly Flag<(string Formula, DataOptions Data, T Options)> _flags;
    private readonly Func<PanelHeader, T, PanelJob> _job;
    private readonly InputFlags _input;
    private readonly OutputFlags _output;
    private readonly SiloFlags _silos;

    protected PanelCommand(
        string name,
        string description,
        Func<OptionSet, Flag<(string Formula, DataOptions Data, T Options)>> declare,
        Func<PanelHeader, T, PanelJob> job,
        params string[] examples)
        : base(name, description, examples)
    {
        _flags = declare(Options);
        _job = job;
        _input = new InputFlags(Options);
        _output = new OutputFlags(Options);
        _silos = AddSiloFlags(stores: true);
    }

    public override async Task RunAsync(Arguments arguments, Session session, CancellationToken cancellation)
    {
        var terminal = session.Terminal;
        var (formula, data, options) = _flags(arguments);
        var output = _output.Read(arguments, _input.Files(arguments));
        CheckDetach(arguments, _silos);

        var client = _silos.Connect(arguments, session, _input.Store(arguments), cancellation);
        var panel = (await _input.Read(arguments, formula, [(data, header => _job(header, options))], terminal, client, cancellation))[data];
        var job = _job(panel.Header, _flags(arguments.PinnedTo(_input.Latest)).Options);
        if (await Run([new Work(job, panel)], arguments, terminal, client, cancellation) is { } results)
            (output with { Pins = _input.Pins }).Write(session, results);
    }
}
