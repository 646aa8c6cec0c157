using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace CointCluster.Cli.Tests;

/// <summary>A command that worked with a release gives the same answer today. Never record a release again.</summary>
public partial class ReleasedCommandTests
{
    private static readonly string Root = Repository.Root + Path.DirectorySeparatorChar;

    private static readonly Dictionary<(string Commit, string Command), JsonNode> Answers = (
        from release in Release.All
        from answer in Recorded.Read("releases", release.Commit, "commands.jsonl")
        select ((release.Commit, answer.Text("command")!), answer)).ToDictionary();

    public static IEnumerable<object[]> Commands => Answers.Keys.Select(key => new object[] { key.Commit, key.Command });

    [Theory]
    [MemberData(nameof(Commands))]
    public async Task A_release_answered_the_same(string commit, string command)
    {
        var release = Release.Of(commit);
        var recorded = Answers[(commit, command)];
        using var folder = new TempFolder();
        var now = await Run(release.Command(command), folder);

        Assert.Equal(release.Messages(recorded.Text("error")!), release.Messages(now.Error));
        Assert.Equal(recorded.Number("code"), now.Code);
        if (recorded["output"] is not JsonValue)
            Recorded.Holds(release.WithoutChanges(recorded["output"]), release.WithoutChanges(JsonNode.Parse(now.Output)), "The output");
        else if (command.EndsWith("--help", StringComparison.Ordinal))
            Expect.Parts(now.Output, [.. ListedOption().Matches(recorded.Text("output")!).Select(option => option.Value)]);
        else if (WritesCsv().IsMatch(command))
            Recorded.HoldsAsCsv(release.WithoutAddedRows(recorded.Text("output")!), release.WithoutAddedRows(now.Output), "The output");
        else
            release.HoldsAsText(recorded.Text("output")!, now.Output);

        foreach (var (name, content) in recorded["files"]?.AsObject() ?? [])
            Recorded.HoldsAsCsv((string)content!, await File.ReadAllTextAsync(folder.PathOf(name)), name);
    }

    /// <summary>Runs a line of tests/releases/commands.txt, as if from the repository's root.</summary>
    private static async Task<Outcome> Run(string command, TempFolder folder)
    {
        var outcome = new Outcome(0, "", "");
        foreach (var stage in command.Split(" | "))
        {
            var reading = InputFile().Replace(stage, file => $"\"{Root}{file}\"");
            var line = OutputFile().Replace(reading, file => $"\"{folder.PathOf(file.Groups[1].Value)}\"");
            outcome = await Tool.Run(line, outcome.Output);
        }

        return new Outcome(outcome.Code, outcome.Output.Replace(Root, "", StringComparison.Ordinal), outcome.Error.Replace(Root, "", StringComparison.Ordinal));
    }

    [GeneratedRegex(@"(tests|examples)/\S+")]
    private static partial Regex InputFile();

    [GeneratedRegex(@"(?<= )OUT/(\S+)")]
    private static partial Regex OutputFile();

    [GeneratedRegex("--format csv$|^generate[^|]*$")]
    private static partial Regex WritesCsv();

    [GeneratedRegex("^  --[a-z-]+ ", RegexOptions.Multiline)]
    private static partial Regex ListedOption();
}
