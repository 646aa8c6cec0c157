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

    /// <summary>Text without which the command cannot run.</summary>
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

    /// <summary>Names separated by commas; one in backticks may hold commas itself.</summary>
    public static Flag<string[]> Names(this OptionSet options, string name, string placeholder, string help) => options.List(name, placeholder, help, ListItem);

    /// <summary>The same, but a comma before a space may belong to a name such as "Korea, Rep.", which only the data can tell.</summary>
    public static Flag<string[]> UnitNames(this OptionSet options, string name, string help) => options.List(name, "A,B", help, UnitListItem);

    public static Flag<double[]?> Numbers(this OptionSet options, string name, string placeholder, string help)
    {
        options.Add(new OptionInfo(name, placeholder, help, ValueKinds.Real | ValueKinds.List));
        return arguments => arguments(name) is { } given && string.Join(',', given.Texts) is var text
            ? [.. text.Split(',').Select(item => Real(item) ?? throw Unreadable(name, text, "numbers separated by commas"))]
            : null;
    }

    public static Flag<int?> Count(this OptionSet options, string name, string help, string placeholder = "N") =>
        options.Value<int>(new(name, placeholder, help, ValueKinds.Whole), $"a whole number from 0 up to at most {int.MaxValue:N0}", Whole);

    /// <summary>A count, or <see cref="ModelOptions.Auto"/>.</summary>
    public static Flag<int?> CountOrAuto(this OptionSet options, string name, string help) => options.Value<int>(
        new(name, "N|auto", help, ValueKinds.Whole | ValueKinds.Text),
        "a whole number from 0 up, or `auto`",
        text => text == "auto" ? ModelOptions.Auto : Whole(text));

    /// <summary>Counts separated by commas; null for <c>auto</c>.</summary>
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

    public static Flag<long?> Seed(this OptionSet options) => options.Integer("--seed", "S", "The key of all random draws. Default 1.");

    public static Flag<Resampling?> Resample(this OptionSet options) =>
        options.Choice<Resampling>("--resample", "Bootstrap draws: each date's shocks with a random sign, or dates at random. Default wild.");

    public static Flag<string[]> Deterministic(this OptionSet options) =>
        options.Names("--deterministic", "COL,...", "Dummies, which get no leads or lags: columns, or as in step(2008Q4),pulse(2020Q2).");

    public static Flag<Trend?> Trend(this OptionSet options) =>
        options.Choice<Trend>("--trend", "Each unit's deterministic terms. Default constant.", Wording.Name);

    public static Flag<bool> Seasonal(this OptionSet options) => options.Switch("--seasonal", "Add centred dummies for the quarters or months.");

    public static Flag<bool> TimeEffects(this OptionSet options) =>
        options.Switch("--time-effects", "Take each period's mean over units out of the variables.");

    public static Flag<string> Formula(this OptionSet options) => options.Required(
        "--model", "FORMULA", "Required, as in \"log(y) ~ x + lag(z, 1) + I(a / b)\".", "Give a formula, such as --model \"y ~ x\".");

    public static Flag<string[]> Stationary(this OptionSet options) =>
        options.Repeated("--stationary", "TERM,...", "Stationary regressors, outside the long-run relation.");

    public static Flag<int> Patience(this OptionSet options)
    {
        const int Default = MonitorOptions.DefaultPatience;
        var patience = options.Count("--patience", $"Periods that a unit may lag behind half of the units and still be awaited. Default {Default}.");
        return arguments => patience(arguments) ?? Default;
    }

    public static Flag<int?> Threads(this OptionSet options) => options.Count("--threads", "Threads to compute on. Default: one for each core.");

    public static Flag<string[]> Variables(this OptionSet options) =>
        options.Names("--variables", "A,B", "Read only these variables. Default: all that hold numbers.");

    public static Flag<long?> AsOf(this OptionSet options) => options.Integer("--as-of", "VERSION", "The version of the stored panel. Default: the latest.");

    /// <summary>As if the version that was read had been asked for, so that commands made from these still hold after an append.</summary>
    public static Arguments PinnedTo(this Arguments arguments, long? version) =>
        name => name == "--as-of" && version is not null ? new Given([$"{version}"]) : arguments(name);

    /// <param name="options">The set.</param>
    /// <param name="name">The option.</param>
    /// <param name="help">What it chooses.</param>
    /// <param name="spelling">How each value is written. Unset: its name in small letters.</param>
    public static Flag<T?> Choice<T>(this OptionSet options, string name, string help, Func<T, string>? spelling = null)
        where T : struct, Enum
    {
        var (values, names) = (Enum.GetValues<T>(), Array.ConvertAll(Enum.GetValues<T>(), value => spelling?.Invoke(value) ?? Wording.Lower(value)));
        var listed = names.Sum(n => n.Length) < 20;
        return options.Value<T>(
            new(name, listed ? string.Join('|', names) : "NAME", listed ? help : $"{help} One of {string.Join(", ", names)}.", ValueKinds.Text, names),
            $"one of {string.Join(", ", names)}",
            text => Array.FindIndex(names, n => n.Equals(text, StringComparison.OrdinalIgnoreCase)) is >= 0 and var index ? values[index] : null);
    }

    /// <summary>The same for several values, separated by commas.</summary>
    public static Flag<T[]> Choices<T>(this OptionSet options, string name, string help, Func<T, string> spelling)
        where T : struct, Enum
    {
        var values = Enum.GetValues<T>().ToDictionary(spelling, StringComparer.OrdinalIgnoreCase);
        var known = string.Join(", ", values.Keys);
        var list = options.Names(name, "NAME,...", $"{help} Among {known}.");
        return arguments =>
            Array.ConvertAll(list(arguments), text => values.TryGetValue(text, out var value) ? value : throw Unreadable(name, text, $"one of {known}"));
    }

    public static Flag<T?> Value<T>(this OptionSet options, OptionInfo option, string expected, Func<string, T?> parse)
        where T : struct
    {
        options.Add(option);
        return arguments => arguments(option.Name)?.Texts[0] is { } text ? parse(text) ?? throw Unreadable(option.Name, text, expected) : null;
    }

    public static double? Real(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value : null;

    public static InvalidInputException Unreadable(string name, string text, string expected) =>
        new($"`{name}` cannot be '{Cell.Excerpt(text)}'. Give {expected}.");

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
