using System.Text.RegularExpressions;

namespace CointCluster.Server.Tests;

/// <summary>Runs the manual's <c>sh</c>, <c>python</c> and <c>r</c> blocks, page by page. Others take too long, or need Docker or Stata.</summary>
[Collection(Programs.Outside)]
public partial class ManualTests(SingleServer server) : IClassFixture<SingleServer>
{
    private static readonly string[] Pages =
        [Path.Combine(Repository.Root, "README.md"), .. Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md").Order(StringComparer.Ordinal)];

    [NeedsFact("bash", "curl", "python3")]
    public async Task The_commands_of_every_page_run()
    {
        foreach (var page in Pages.Where(page => Path.GetFileName(page) is not ("tutorial.md" or "recipes.md")))
            await Run(page, Path.Combine(Repository.Root, "examples"));
    }

    [NeedsFact("bash", "Rscript", "/usr/lib/python3/dist-packages/pandas/__init__.py")]
    public async Task The_recipes_for_pandas_and_R_get_the_same_slope()
    {
        var printed = await Run(Path.Combine(Repository.Root, "docs", "recipes.md"), Path.Combine(Repository.Root, "examples"));
        Assert.Equal(2, printed.Split("No slope should be trusted").Length - 1);
        Assert.Equal(2, printed.Split("pooled slope: 1.0162").Length - 1);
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

    [GeneratedRegex("```(sh|python|r)\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"\]\((?!http)([^)#]*)(?:#([^)]+))?\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"\b[0-9]\.[0-9]{3,4}\b")]
    private static partial Regex Figure();

    private async Task<string> Run(string page, string inputs)
    {
        using var folder = new TempFolder();
        var blocks = Block().Matches(File.ReadAllText(page))
            .Select(block => block.Groups[1].Value switch
            {
                "sh" => block.Groups[2].Value,
                "r" => $"Rscript - <<'END'\n{block.Groups[2]}END\n",
                _ => $"PATH=/usr/bin:$PATH python3 - <<'END'\n{block.Groups[2]}END\n",
            });
        var script = string.Concat(blocks).Replace("http://127.0.0.1:5080", server.Api.Url).Replace("127.0.0.1:30000", server.Topology.Gateways);
        await File.WriteAllTextAsync(folder.PathOf("cointcluster"), $"#!/bin/sh\nexec '{string.Join("' '", Tool.Command)}' \"$@\"\n");
        var start = $"cd '{folder.PathOf("")}'; cp -R '{inputs}' .; chmod -R u+w .; chmod +x cointcluster; PATH=$PWD:$PATH";
        return await Child.Run(["bash", "-euo", "pipefail", "-c", $"{start}\n{script}"], ("no_proxy", "127.0.0.1"));
    }
}
