using System.Globalization;
using System.Text.RegularExpressions;
using CointCluster.Data.Tables;

namespace CointCluster.Data.Options;

/// <summary>Reads one option's value out of the arguments.</summary>
internal delegate T Flag<out T>(Arguments arguments);

/// <summary>Adds options to a set. Values are converted here, so that every mistake gets the same kind of message.</summary>
internal static partial class Flags
{
    public static Flag<bool> Switch(this OptionSet options, string name, string help)
    {
        var value = options.Value<bool>(new(name, "", help, ValueKinds.Switch), "true or false", text => bool.TryParse(text, out var on) ? on : null);
        return arguments => value(arguments) ?? false;
    }

    public static Flag<string?> Text(this OptionSet options, string name, string placeholder, string help, ValueKinds kinds = ValueKinds.Text)
    {
        options.Add(new OptionInfo(name, placeholder, help, kinds));
        return arguments => arguments(name)?.Texts[0];
    }

    /// <summary>Adds a text without which the command cannot run.</summary>
    public static Flag<string> Required(this OptionSet options, string name, string placeholder, string help, string remedy)
    {
        var text = options.Text(name, placeholder, help);
        return arguments => text(arguments) ?? throw new InvalidInputException($"`{name}` is missing. {remedy}");
    }

    public static Flag<string[]> Repeated(this OptionSet options, string name, string placeholder, string help)
    {
        options.Add(new OptionInfo(name, placeholder, help, ValueKinds.Text | ValueKinds.List));
        return arguments => arguments(name)?.Texts ?? [];
    }

    /// <summary>Adds a list of names separated by commas; one in backticks may hold commas itself.</summary>
    public static Flag<string[]> Names(this OptionSet options, string name, string placeholder, string help) => options.List(name, placeholder, help, ListItem);

    /// <summary>Adds a list of units' names. A comma before a space may belong to a name such as "Korea, Rep.", which only the data can tell.</summary>
    public static Flag<string[]> UnitNames(this OptionSet options, string name, string placeholder, string help) =>
        options.List(name, placeholder, help, UnitListItem);

    public static Flag<double[]?> Numbers(this OptionSet options, string name, string placeholder, string help)
    {
        options.Add(new OptionInfo(name, placeholder, help, ValueKinds.Real | ValueKinds.List));
        return arguments => arguments(name) is { } given && string.Join(',', given.Texts) is var text
            ? [.. text.Split(',').Select(item => Real(item) ?? throw Unreadable(name, text, "numbers separated by commas"))]
            : null;
    }

    public static Flag<int?> Count(this OptionSet options, string name, string help, string placeholder = "N") =>
        options.Value<int>(new(name, placeholder, help, ValueKinds.Whole), $"a whole number from 0 up to at most {int.MaxValue:N0}", Whole);

    /// <summary>Adds a count, which gives <c>auto</c> as <see cref="ModelOptions.Auto"/>.</summary>
    public static Flag<int?> CountOrAuto(this OptionSet options, string name, string help) => options.Value<int>(
        new(name, "N|auto", help, ValueKinds.Whole | ValueKinds.Text),
        "a whole number from 0 up, or `auto`",
        text => text == "auto" ? ModelOptions.Auto : Whole(text));

    /// <summary>Adds counts separated by commas, which give null for <c>auto</c>.</summary>
    public static Flag<int[]?> CountsOrAuto(this OptionSet options, string name, string placeholder, string help)
    {
        options.Add(new OptionInfo(name, $"{placeholder}|auto", help, ValueKinds.Whole | ValueKinds.Text | ValueKinds.List));
        return arguments => arguments(name) is { } given && string.Join(',', given.Texts) is not "auto" and var text
            ? [.. text.Split(',').Select(item => Whole(item.Trim()) ?? throw Unreadable(name, text, "whole numbers separated by commas, or `auto`"))]
            : null;
    }

    public static Flag<long?> Integer(this OptionSet options, string name, string placeholder, string help) => options.Value<long>(
        new(name, placeholder, help, ValueKinds.Whole),
        "a whole number",
        text => long.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : null);

    public static Flag<double?> Number(this OptionSet options, string name, string placeholder, string help, string expected) =>
        options.Value<double>(new(name, placeholder, help, ValueKinds.Real), expected, Real);

    /// <summary>Adds a real number, which gives NaN for <c>auto</c>.</summary>
    public static Flag<double?> NumberOrAuto(this OptionSet options, string name, string placeholder, string help, string expected) => options.Value<double>(
        new(name, $"{placeholder}|auto", help, ValueKinds.Real | ValueKinds.Text), $"{expected}, or `auto`", text => text == "auto" ? double.NaN : Real(text));

    public static Flag<string> Formula(this OptionSet options) => options.Required(
        "--model", "FORMULA", "Required, as in \"log(y) ~ x + lag(z, 1) + I(a / b)\".", "Give a formula, such as --model \"y ~ x\".");

    public static Flag<string[]> Variables(this OptionSet options) =>
        options.Names("--variables", "A,B", "Read only these variables. Default: all that hold numbers.");

    public static Flag<long?> AsOf(this OptionSet options) => options.Integer("--as-of", "VERSION", "The version of the stored panel. Default: the latest.");

    /// <summary>The arguments as if the version that was read had been asked for, so that commands made from them still hold after an append.</summary>
    public static Arguments PinnedTo(this Arguments arguments, long? version) =>
        name => name == "--as-of" && version is not null ? new Given([$"{version}"]) : arguments(name);

    /// <summary>Adds a choice of one of an enumeration's values, by its name.</summary>
    public static Flag<T?> Choice<T>(this OptionSet options, string name, string help)
        where T : struct, Enum
    {
        var choice = options.Choice(name, help, typeof(T));
        return arguments => (T?)choice(arguments);
    }

    /// <inheritdoc cref="Choice{T}"/>
    public static Flag<Enum?> Choice(this OptionSet options, string name, string help, Type enumeration)
    {
        var (names, parse) = Spellings(name, enumeration);
        var listed = names.Sum(n => n.Length) < 20;
        options.Add(new(name, listed ? string.Join('|', names) : "NAME", listed ? help : $"{help} One of {string.Join(", ", names)}.", ValueKinds.Text, names));
        return arguments => arguments(name)?.Texts[0] is { } text ? parse(text) : null;
    }

    /// <summary>Adds a choice of several of an enumeration's values, by their names separated by commas.</summary>
    public static Flag<T[]> Choices<T>(this OptionSet options, string name, string help)
        where T : struct, Enum
    {
        var (names, parse) = Spellings(name, typeof(T));
        var list = options.Names(name, "NAME,...", $"{help} Among {string.Join(", ", names)}.");
        options.Amend(name, info => info with { Choices = names });
        return arguments => Array.ConvertAll(list(arguments), text => (T)parse(text));
    }

    public static InvalidInputException Unreadable(string name, string text, string expected) =>
        new($"`{name}` cannot be '{Cell.Excerpt(text)}'. Give {expected}.");

    private static (string[] Names, Func<string, Enum> Parse) Spellings(string name, Type enumeration)
    {
        Enum[] values = [.. Enum.GetValues(enumeration).Cast<Enum>()];
        var names = Array.ConvertAll(values, Wording.Name);
        Enum Parse(string text) => Array.FindIndex(names, known => known.Equals(text, StringComparison.OrdinalIgnoreCase)) is >= 0 and var index
            ? values[index]
            : throw Unreadable(name, text, $"one of {string.Join(", ", names)}");
        return (names, Parse);
    }

    private static Flag<T?> Value<T>(this OptionSet options, OptionInfo option, string expected, Func<string, T?> parse)
        where T : struct
    {
        options.Add(option);
        return arguments => arguments(option.Name)?.Texts[0] is { } text ? parse(text) ?? throw Unreadable(option.Name, text, expected) : null;
    }

    private static double? Real(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value : null;

    private static Flag<string[]> List(this OptionSet options, string name, string placeholder, string help, Func<Regex> item)
    {
        var lists = options.Repeated(name, placeholder, help);
        IEnumerable<string> Split(string list) => item().Matches(list) is { Count: > 0 } items
            ? items.Select(match => match.Value.Trim().Trim('`'))
            : throw Unreadable(name, list, "one or more names, separated by commas");
        return arguments => arguments(name) is { Itemized: true } ? lists(arguments) : [.. lists(arguments).SelectMany(Split)];
    }

    private static int? Whole(string text) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count) ? count : null;

    [GeneratedRegex("`[^`]+`|[^,\\s][^,]*")]
    private static partial Regex ListItem();

    [GeneratedRegex("`[^`]+`|[^,\\s]([^,]|, (?!`))*")]
    private static partial Regex UnitListItem();
}
