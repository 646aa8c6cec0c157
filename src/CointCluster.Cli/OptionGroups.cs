using System.Text.RegularExpressions;

namespace CointCluster.Cli;

/// <summary>Sorts a long list of options in a command's help by their purpose.</summary>
internal static partial class OptionGroups
{
    private const int FewOptions = 12;

    /// <summary>Options that none of these names are the command's own, and come first.</summary>
    private static readonly (string Title, string Options)[] Groups =
    [
        ("Terms of the model", "trend drift deterministic stationary seasonal time-effects common-trends system"),
        ("Which data", "panel as-of units exclude-units from to where balance frequency aggregates"),
        ("Inference", "null restrict level bootstrap resample inference critical-values no-checks seed"),
        ("Leads, lags and controls", "leads lags lag-rule lag-criterion leads-only controls one-step ardl mean-lags var-order"),
        ("Long-run covariance", "lrv ar-order factors kernel bandwidth prewhiten"),
        ("Reading a file that is not understood", "unit time indicator sheet header-rows range layout decimal dates encoding"),
        ("Output", "format output report residuals all-units"),
        ("Where it runs", "threads data cluster detach tls-certificate tls-key tls-ca"),
    ];

    /// <param name="help">As the parser writes it, with the options last and each one's further lines indented.</param>
    public static string Arrange(string help)
    {
        var options = Entry().Matches(help);
        if (options.Count <= FewOptions)
            return help;
        int GroupOf(Match option) => Array.FindIndex(Groups, group => group.Options.Split(' ').Contains(option.Groups["name"].Value));
        var groups =
            from option in options
            group option.Value by GroupOf(option) into alike
            orderby alike.Key
            select (alike.Key < 0 ? "" : $"{Groups[alike.Key].Title}:{Environment.NewLine}") + string.Concat(alike) + Environment.NewLine;
        return help[..options[0].Index] + string.Concat(groups);
    }

    [GeneratedRegex(@"^  --(?<name>[a-z-]+).*\n(   .*\n)*", RegexOptions.Multiline)]
    private static partial Regex Entry();
}
