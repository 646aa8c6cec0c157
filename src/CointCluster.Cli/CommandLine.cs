using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using CointCluster.Cli.Commands;
using CointCluster.Contracts;

namespace CointCluster.Cli;

/// <summary>Parses the arguments, runs a command, and turns its outcome into an exit code.</summary>
internal static class CommandLine
{
    private const int Success = 0, Failure = 1, BadInput = 2;

    /// <summary>How long a command may take to wind up after a signal: long enough for a server to leave its cluster.</summary>
    private static readonly TimeSpan WindUp = TimeSpan.FromSeconds(30);

    private static readonly OrderedDictionary<string, Func<ToolCommand>> ByName = new()
    {
        ["analyze"] = () => new AnalyzeCommand(),
        ["estimate"] = () => new EstimateCommand(),
        ["test"] = () => new TestCommand(),
        ["monitor"] = () => new MonitorCommand(),
        ["inspect"] = () => new InspectCommand(),
        ["convert"] = () => new ConvertCommand(),
        ["simulate"] = () => new SimulateCommand(),
        ["generate"] = () => new GenerateCommand(),
        ["serve"] = () => new ServeCommand(),
        ["append"] = () => new AppendCommand(),
        ["track"] = () => new TrackCommand(),
        ["watch"] = () => new WatchCommand(),
        ["history"] = () => new HistoryCommand(),
        ["jobs"] = () => new JobsCommand(),
        ["panels"] = () => new PanelsCommand(),
    };

    public static ToolCommand[] Commands() => [.. ByName.Values.Select(create => create())];

    public static async Task<int> RunAsync(string[] args, Session session, CancellationToken cancellation = default)
    {
        var (terminal, commands, help) = (session.Terminal, NeededFor(args), new HelpOption());
        session.Arguments = args;
        help.Action = new HelpWithExamples(new HelpAction { MaxWidth = 110 }, commands);
        var root = new Command("cointcluster", "Long-run relationships in panels: Dynamic SUR and its relatives, with bootstrap inference.")
        {
            help,
            new VersionOption(),
        };
        foreach (var command in commands)
            root.Add(command.Build((arguments, token) => Guarded(terminal, () => command.RunAsync(arguments, session, token))));

        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0 && parsed.Action is ParseErrorAction)
        {
            foreach (var error in parsed.Errors)
                terminal.Say("error", error.Message);
            terminal.Error.WriteLine($"See `cointcluster {(parsed.CommandResult.Command is var used && used != root ? used.Name + " " : "")}--help`.");
            return BadInput;
        }

        var streams = new InvocationConfiguration
        {
            Output = terminal.Output,
            Error = terminal.Error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = WindUp,
        };
        var code = await parsed.InvokeAsync(streams, cancellation);
        if (code == Success)
            await terminal.Output.FlushAsync(CancellationToken.None);
        return code;
    }

    /// <summary>The commands that a command line can call. Declaring the options of the others would only delay the start.</summary>
    private static ToolCommand[] NeededFor(string[] args) => args switch
    {
        ["--version"] => [],
        [var name, ..] when ByName.TryGetValue(name, out var create) => [create()],
        _ => Commands(),
    };

    private static async Task<int> Guarded(Terminal terminal, Func<Task> command)
    {
        try
        {
            await command();
            return Success;
        }
        catch (Exception error)
        {
            terminal.Say("error", error switch
            {
                InvalidInputException or ClusterException => error.Message,
                OperationCanceledException => "Cancelled.",
                OutOfMemoryException => "The machine ran out of memory. Use fewer units, periods or `--threads`.",
                IOException => $"Input or output failed: {error.Message}",
                _ => $"The run failed unexpectedly ({error.GetType().Name}): {error.Message}",
            });
            return error is InvalidInputException or ClusterException { Fault: ClusterFault.NotFound or ClusterFault.KeyReused } ? BadInput : Failure;
        }
    }

    private sealed class HelpWithExamples(HelpAction standard, ToolCommand[] commands) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            var streams = parseResult.InvocationConfiguration;
            var output = streams.Output;
            using var plain = new StringWriter();
            streams.Output = plain;
            standard.Invoke(parseResult);
            streams.Output = output;
            var asked = Array.Find(commands, command => command.Name == parseResult.CommandResult.Command.Name);
            output.Write(OptionGroups.Arrange(plain.ToString(), asked?.Options ?? []));
            output.WriteLine("Examples:");
            foreach (var example in asked?.Examples ?? commands.Select(command => command.Examples[0]))
                output.WriteLine($"  cointcluster {example}");
            return Success;
        }
    }
}
