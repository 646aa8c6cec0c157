namespace CointCluster.Core;

/// <summary>The heading under which help and the page's forms list an option.</summary>
internal enum Topic
{
    Command,
    Terms,
    Sample,
    Inference,
    FirstStep,
    LongRun,
    File,
    Output,
    Hosting,
}

/// <summary>How an option's value is written, where the property's type leaves that open.</summary>
internal enum Syntax
{
    /// <summary>A switch, a number, a choice or a text, as the type says. A list of texts is a repeated option.</summary>
    Plain,

    /// <summary>A value, or <c>auto</c> to leave the property unset.</summary>
    OrAuto,

    /// <summary>A count, or <c>auto</c> for <see cref="ModelOptions.Auto"/>, where unset means something else.</summary>
    OrExplicitAuto,

    /// <summary>A text that JSON may give as a whole number, such as a year.</summary>
    TextOrWhole,

    /// <summary>Names separated by commas.</summary>
    Names,

    /// <summary>Units' names separated by commas, which may hold commas themselves.</summary>
    UnitNames,
}

/// <summary>Makes a property an option of the command line, the HTTP API and the page. The property's initial value is the default.</summary>
/// <param name="usage">The flag and any placeholder, as in <c>--level P</c>. Giving a switch reverses its default.</param>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class OptionAttribute(string usage, Topic topic, string help, Syntax syntax = Syntax.Plain) : Attribute
{
    public string Flag { get; } = usage.Split(' ')[0];

    public string? Placeholder { get; } = usage.Split(' ').ElementAtOrDefault(1);

    public Topic Topic => topic;

    public string Help => help;

    public Syntax Syntax => syntax;

    /// <summary>What to ask for in place of an unreadable real number.</summary>
    public string Expected { get; init; } = "a number";

    /// <summary>The value in records that were stored before the option existed, if that is not the default.</summary>
    public object? Earlier { get; init; }
}

/// <summary>Makes a property the option that <see cref="EstimationOptions"/> declares under the property's name.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class SharedOptionAttribute : Attribute;

/// <summary>The only methods that take an option. Any other ignores the option, with a warning.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class TakenByAttribute(params Method[] methods) : Attribute
{
    public Method[] Methods => methods;
}
