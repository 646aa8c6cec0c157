using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;

namespace CointCluster.Cli;

/// <summary>Reads one option's value out of the parsed arguments.</summary>
internal delegate T Flag<out T>(ParseResult arguments);

/// <summary>Adds options to a command. Values are converted here, so that every mistake gets the same kind of message.</summary>
internal static partial class Flags
{
    public static Flag<bool> Switch(this Command command, string name, string help)
    {
        var option = new Option<bool>(name) { Description = help, Arity = ArgumentArity.Zero };
        command.Add(option);
        return arguments => arguments.GetValue(option);
    }

    public static Flag<string?> Text(this Command command, string name, string placeholder, string help)
    {
        var option = new Option<string>(name) { Description = help, HelpName = placeholder };
        command.Add(option);
        return arguments => arguments.GetValue(option);
    }

    public static Flag<string[]> Repeated(this Command command, string name, string placeholder, string help)
    {
        var option = new Option<string[]>(name) { Description = help, HelpName = placeholder, Arity = ArgumentArity.OneOrMore };
        command.Add(option);
        return arguments => arguments.GetValue(option) ?? [];
    }

    /// <summary>Names separated by commas; one in backticks may hold commas itself.</summary>
    public static Flag<string[]> Names(this Command command, string name, string placeholder, string help) =>
        command.List(name, placeholder, help, ListItem());

    /// <summary>The same, but a comma before a space may belong to a name such as "Korea, Rep.", which only the data can tell.</summary>
    public static Flag<string[]> UnitNames(this Command command, string name, string help) => command.List(name, "A,B", help, UnitListItem());

    public static Flag<double[]?> Numbers(this Command command, string name, string placeholder, string help)
    {
        var list = command.Text(name, placeholder, help);
        return arguments => list(arguments) is { } text ? [.. text.Split(',').Select(item => Real(item) ?? throw Unreadable(name, text, "numbers separated by commas"))] : null;
    }

    public static Flag<int?> Count(this Command command, string name, string help) =>
        command.Value<int>(name, "N", help, $"a whole number from 0 up to at most {int.MaxValue:N0}", Whole);

    /// <summary>A count, or <see cref="ModelOptions.Auto"/>.</summary>
    public static Flag<int?> CountOrAuto(this Command command, string name, string help) =>
        command.Value<int>(name, "N|auto", help, "a whole number from 0 up, or `auto`", text => text == "auto" ? ModelOptions.Auto : Whole(text));

    public static Flag<T?> Choice<T>(this Command command, string name, string help, Func<T, string> spelling)
        where T : struct, Enum
    {
        var (values, names) = (Enum.GetValues<T>(), Array.ConvertAll(Enum.GetValues<T>(), value => spelling(value)));
        var listed = names.Sum(n => n.Length) < 20;
        return command.Value<T>(
            name,
            listed ? string.Join('|', names) : "NAME",
            listed ? help : $"{help} One of {string.Join(", ", names)}.",
            $"one of {string.Join(", ", names)}",
            text => Array.FindIndex(names, n => n.Equals(text, StringComparison.OrdinalIgnoreCase)) is >= 0 and var index ? values[index] : null);
    }

    public static Flag<T?> Value<T>(this Command command, string name, string placeholder, string help, string expected, Func<string, T?> parse)
        where T : struct
    {
        var given = command.Text(name, placeholder, help);
        return arguments => given(arguments) is { } text ? parse(text) ?? throw Unreadable(name, text, expected) : null;
    }

    public static Flag<long?> Seed(this Command command) => command.Value<long>(
        "--seed", "S", "The key of all random draws. Default 1.", "a whole number", text => long.TryParse(text, CultureInfo.InvariantCulture, out var seed) ? seed : null);

    public static double? Real(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value : null;

    private static Flag<string[]> List(this Command command, string name, string placeholder, string help, Regex item)
    {
        var lists = command.Repeated(name, placeholder, help);
        return arguments => [.. lists(arguments).SelectMany(list => item.Matches(list) is { Count: > 0 } items
            ? items.Select(match => match.Value.Trim().Trim('`'))
            : throw Unreadable(name, list, "one or more names, separated by commas"))];
    }

    private static int? Whole(string text) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count) ? count : null;

    private static InvalidInputException Unreadable(string name, string text, string expected) => new($"`{name}` cannot be '{text}'. Give {expected}.");

    [GeneratedRegex("`[^`]+`|[^,\\s][^,]*")]
    private static partial Regex ListItem();

    [GeneratedRegex("`[^`]+`|[^,\\s]([^,]|, (?!`))*")]
    private static partial Regex UnitListItem();
}
