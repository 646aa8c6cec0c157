using System.Reflection;

namespace CointCluster.Cli.Tests;

/// <summary>`.ci/run` checks that the installed tool prints its package's version, which counts the commits.</summary>
public class VersionTests
{
    private static readonly string OfTool = typeof(Terminal).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    [Fact]
    public void The_version_is_no_preview_and_follows_the_releases_that_had_only_one() =>
        Assert.True(Version.Parse(OfTool.Split('+')[0]) > new Version(0, 1, 0), OfTool);

    [Theory]
    [InlineData("inspect INPUT --format html")]
    [InlineData("analyze INPUT --model y~x --bootstrap 39 --format latex")]
    public async Task A_report_names_the_version_of_the_tool(string command) =>
        Expect.Parts((await Tool.Run(command.Replace("INPUT", $"\"{Repository.Panel3}\"", StringComparison.Ordinal))).Output, $"CointCluster {OfTool}.");
}
