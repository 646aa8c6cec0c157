using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using CointCluster.Client;

namespace CointCluster.Cli;

/// <summary>A subcommand, with examples for its help.</summary>
internal abstract class ToolCommand(string name, string description, params string[] examples) : Command(name, description)
{
    public string[] Examples => examples;

    public abstract Task RunAsync(ParseResult arguments, Terminal terminal, Func<Task<CointClusterClient>> connect, CancellationToken cancellation);
}

/// <summary>Parses the arguments, runs a command, and turns its outcome into an exit code.</summary>
internal static class CommandLine
{
    private const int Success = 0, Failure = 1, BadInput = 2;

    public static async Task<int> RunAsync(string[] args, Terminal terminal, Func<Task<CointClusterClient>> connect, CancellationToken cancellation = default)
    {
        ToolCommand[] commands = [new EstimateCommand(), new SimulateCommand(), new GenerateCommand()];
        var help = new HelpOption();
        help.Action = new HelpWithExamples(new HelpAction { MaxWidth = 110 }, commands);
        var root = new Command("cointcluster", "Long-run relationships in panels: Dynamic SUR and its relatives, with bootstrap inference.") { help, new VersionOption() };
        foreach (var command in commands)
        {
            command.SetAction((arguments, token) => Guarded(terminal, () => command.RunAsync(arguments, terminal, connect, token)));
            root.Add(command);
        }

        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0 && parsed.Action is ParseErrorAction)
        {
            foreach (var error in parsed.Errors)
                terminal.Say("error", error.Message);
            terminal.Error.WriteLine($"See `cointcluster {(parsed.CommandResult.Command is ToolCommand used ? used.Name + " " : "")}--help`.");
            return BadInput;
        }

        var streams = new InvocationConfiguration { Output = terminal.Output, Error = terminal.Error, EnableDefaultExceptionHandler = false };
        var code = await parsed.InvokeAsync(streams, cancellation);
        if (code == Success)
            await terminal.Output.FlushAsync(CancellationToken.None);
        return code;
    }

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
                InvalidInputException => error.Message,
                OperationCanceledException => "Cancelled.",
                OutOfMemoryException => "The machine ran out of memory. Use fewer units, periods or `--threads`.",
                IOException => $"Input or output failed: {error.Message}",
                _ => $"The run failed unexpectedly ({error.GetType().Name}): {error.Message}",
            });
            return error is InvalidInputException ? BadInput : Failure;
        }
    }

    private sealed class HelpWithExamples(HelpAction standard, ToolCommand[] commands) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            standard.Invoke(parseResult);
            var output = parseResult.InvocationConfiguration.Output;
            output.WriteLine("Examples:");
            foreach (var example in (parseResult.CommandResult.Command as ToolCommand)?.Examples ?? commands.Select(command => command.Examples[0]))
                output.WriteLine($"  cointcluster {example}");
            return Success;
        }
    }
}
