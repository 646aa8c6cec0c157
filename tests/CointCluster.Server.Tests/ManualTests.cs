using System.Text.RegularExpressions;

namespace CointCluster.Server.Tests;

/// <summary>Runs the manual's <c>sh</c> and <c>python</c> blocks, page by page. Blocks with no language take too long, or need Docker.</summary>
public partial class ManualTests(SingleServer server) : IClassFixture<SingleServer>
{
    private static readonly string[] Pages =
        [Path.Combine(Repository.Root, "README.md"), .. Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md").Order(StringComparer.Ordinal)];

    [NeedsFact("bash", "curl", "python3")]
    public async Task The_commands_of_every_page_run()
    {
        foreach (var page in Pages.Where(page => !page.EndsWith("tutorial.md", StringComparison.Ordinal)))
            await Run(page, Path.Combine(Repository.Root, "examples"));
    }

    [SharedFact]
    public async Task The_tutorial_runs_and_quotes_its_own_figures()
    {
        var page = Path.Combine(Repository.Root, "docs", "tutorial.md");
        var printed = await Run(page, $"{Repository.Shared("user-files")}/.");
        Expect.Parts(printed, ["159 units", "5,793 of 6,163", .. Figure().Matches(File.ReadAllText(page)).Select(figure => figure.Value)]);
    }

    [Fact]
    public async Task Every_command_that_is_not_run_has_only_options_that_exist()
    {
        var lines = Pages.SelectMany(File.ReadLines).Where(line => line.StartsWith("cointcluster ", StringComparison.Ordinal)).Select(Tool.Words).ToList();
        Assert.NotEmpty(lines);
        foreach (var words in lines)
        {
            Expect.Parts(
                (await Tool.Run($"{words[1]} --help")).Output,
                [.. words.Where(word => word.StartsWith("--", StringComparison.Ordinal)).Select(option => $"  {option} ")]);
        }
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading()
    {
        foreach (var (page, link) in from page in Pages from link in Link().Matches(File.ReadAllText(page)) select (page, link))
        {
            var target = link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value);
            Assert.True(File.Exists(target), $"{page} links to {link}");
            if (link.Groups[2].Success)
            {
                Assert.Contains(
                    link.Groups[2].Value,
                    File.ReadLines(target).Where(line => line.StartsWith('#')).Select(line => line.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-')));
            }
        }
    }

    [GeneratedRegex("```(sh|python)\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"\]\((?!http)([^)#]*)(?:#([^)]+))?\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"\b[0-9]\.[0-9]{3,4}\b")]
    private static partial Regex Figure();

    private async Task<string> Run(string page, string inputs)
    {
        using var folder = new TempFolder();
        var blocks = Block().Matches(File.ReadAllText(page))
            .Select(block => block.Groups[1].Value == "sh" ? block.Groups[2].Value : $"python3 - <<'END'\n{block.Groups[2]}END\n");
        var script = string.Concat(blocks).Replace("http://127.0.0.1:5080", server.Api.Url).Replace("127.0.0.1:30000", server.Topology.Gateways);
        var start = $"cd '{folder.PathOf("")}'; cp -R '{inputs}' .; chmod -R u+w .; cointcluster() {{ '{string.Join("' '", Programs.Tool)}' \"$@\"; }}";
        return await Child.Run(["bash", "-euo", "pipefail", "-c", $"{start}\n{script}"], ("no_proxy", "127.0.0.1"));
    }
}
