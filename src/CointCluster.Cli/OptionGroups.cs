using System.Text.RegularExpressions;

namespace CointCluster.Cli;

/// <summary>Sorts a long list of options in a command's help by their purpose.</summary>
internal static partial class OptionGroups
{
    private const int FewOptions = 12;

    /// <summary>The topics of the options that belong to the tool, which no record of options declares.</summary>
    private static readonly (Topic Topic, string[] Options)[] OfTool =
    [
        (Topic.Sample, ["--panel", "--as-of"]),
        (Topic.Output, ["--format", "--output", "--report", "--residuals", "--all-units"]),
        (Topic.Hosting, ["--threads", "--data", "--cluster", "--detach", "--tls-certificate", "--tls-key", "--tls-ca"]),
    ];

    /// <param name="help">The help as the parser writes it, with the options last and each one's further lines indented.</param>
    /// <param name="options">The command's options.</param>
    public static string Arrange(string help, OptionSet options)
    {
        var entries = Entry().Matches(help);
        if (entries.Count <= FewOptions)
            return help;
        var groups =
            from entry in entries
            group entry.Value by TopicOf(entry.Groups["name"].Value, options) into alike
            orderby alike.Key
            select (alike.Key.Title() is { } title ? $"{title}:{Environment.NewLine}" : "") + string.Concat(alike) + Environment.NewLine;
        return help[..entries[0].Index] + string.Concat(groups);
    }

    private static Topic TopicOf(string name, OptionSet options) =>
        options.FirstOrDefault(option => option.Name == name && option.Topic != Topic.Command)?.Topic
        ?? Array.Find(OfTool, group => group.Options.Contains(name)).Topic;

    [GeneratedRegex(@"^  (?<name>--[a-z-]+).*\n(   .*\n)*", RegexOptions.Multiline)]
    private static partial Regex Entry();
}
