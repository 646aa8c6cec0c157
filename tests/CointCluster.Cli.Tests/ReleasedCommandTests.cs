using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace CointCluster.Cli.Tests;

/// <summary>A command that worked with a release gives the same answer today. Never record a release again.</summary>
public partial class ReleasedCommandTests
{
    private static readonly Dictionary<string, JsonNode> Answers =
        Recorded.Read("releases", "353d854", "commands.jsonl").ToDictionary(answer => answer.Text("command")!);

    public static TheoryData<string> Commands => [.. Answers.Keys];

    [Theory]
    [MemberData(nameof(Commands))]
    public async Task The_first_release_answered_the_same(string command)
    {
        var recorded = Answers[command];
        var root = Repository.Root + Path.DirectorySeparatorChar;
        var now = await Tool.Run(InputFile().Replace(command + FirstMethods(command), file => $"\"{root}{file}\""));
        var output = now.Output.Replace(root, "", StringComparison.Ordinal);

        Assert.Equal(Recorded.Messages(recorded.Text("error")!), Recorded.Messages(now.Error.Replace(root, "", StringComparison.Ordinal)));
        Assert.Equal(recorded.Number("code"), now.Code);
        if (recorded["output"] is not JsonValue)
            Recorded.Holds(Recorded.WithoutChanges(recorded["output"]), Recorded.WithoutChanges(JsonNode.Parse(output)), "The output");
        else if (command.EndsWith("--help", StringComparison.Ordinal))
            Expect.Parts(output, [.. ListedOption().Matches(recorded.Text("output")!).Select(option => option.Value)]);
        else if (command.EndsWith("--format csv", StringComparison.Ordinal) || command.StartsWith("generate", StringComparison.Ordinal))
            Recorded.HoldsAsCsv(recorded.Text("output")!, output, "The output");
        else
            Recorded.HoldsAsText(recorded.Text("output")!, output);
    }

    /// <summary>Where a sounder method has replaced a default, these options give the old numbers.</summary>
    private static string FirstMethods(string command) => command.Split(' ')[0] switch
    {
        "estimate" or "simulate" => " --resample dates --inference wald --lag-rule bic",
        "test" => " --resample dates --critical-values table",
        _ => "",
    };

    [GeneratedRegex(@"(tests|examples)/\S+")]
    private static partial Regex InputFile();

    [GeneratedRegex("^  --[a-z-]+ ", RegexOptions.Multiline)]
    private static partial Regex ListedOption();
}
