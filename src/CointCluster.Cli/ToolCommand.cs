using System.CommandLine;
using System.CommandLine.Parsing;

namespace CointCluster.Cli;

/// <summary>A subcommand: its options, examples for its help, and what it does.</summary>
internal abstract class ToolCommand(string name, string description, params string[] examples)
{
    public string Name => name;

    public string[] Examples => examples;

    public OptionSet Options { get; } = [];

    public abstract Task RunAsync(Arguments arguments, Session session, CancellationToken cancellation);

    /// <summary>The command for the parser, which takes every value as text and leaves its meaning to the options.</summary>
    public Command Build(Func<Arguments, CancellationToken, Task<int>> run)
    {
        var command = new Command(name, description);
        Dictionary<string, Func<ParseResult, string[]?>> readers = [];
        foreach (var option in Options)
            readers[option.Name] = option.IsPositional ? AddArgument(command, option) : AddOption(command, option);
        Given? Read(ParseResult parsed, string key) => readers.GetValueOrDefault(key)?.Invoke(parsed) is { Length: > 0 } texts ? new Given(texts) : null;
        command.SetAction((parsed, cancellation) => run(key => Read(parsed, key), cancellation));
        return command;
    }

    private static Func<ParseResult, string[]?> AddOption(Command command, OptionInfo info)
    {
        if (info.Kinds == ValueKinds.Switch)
        {
            var toggle = new Option<bool>(info.Name) { Description = info.Help, Arity = ArgumentArity.Zero };
            command.Add(toggle);
            return parsed => parsed.GetValue(toggle) ? [bool.TrueString] : null;
        }

        Option option = info.Kinds == (ValueKinds.Text | ValueKinds.List)
            ? new Option<string[]>(info.Name) { Arity = ArgumentArity.OneOrMore, AllowMultipleArgumentsPerToken = info.Placeholder == OptionInfo.Files }
            : new Option<string>(info.Name);
        (option.Description, option.HelpName) = (info.Help, info.Placeholder);
        command.Add(option);
        return parsed => Texts(parsed.GetResult(option));
    }

    private static string[]? Texts(SymbolResult? result) => result?.Tokens.Select(token => token.Value).ToArray();

    private Func<ParseResult, string[]?> AddArgument(Command command, OptionInfo info)
    {
        Argument argument = info.Kinds.HasFlag(ValueKinds.List)
            ? new Argument<string[]>(info.Name)
            : new Argument<string?>(info.Name) { Arity = ArgumentArity.ZeroOrOne };
        argument.Description = info.Help;
        argument.Validators.Add(result =>
        {
            // The parser takes any word that it does not know for an argument.
            if (result.Tokens.FirstOrDefault(token => token.Value is ['-', _, ..] && !File.Exists(token.Value)) is { } unknown)
                result.AddError($"`{name}` has no option `{unknown.Value}`.");
        });
        command.Add(argument);
        return parsed => Texts(parsed.GetResult(argument));
    }
}
