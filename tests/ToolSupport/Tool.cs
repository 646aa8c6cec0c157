using System.Text;
using System.Text.Json.Nodes;
using CointCluster.Cli;
using CointCluster.Silo;

namespace CointCluster.Tests;

/// <summary>What a run of the tool printed, and its exit code.</summary>
internal sealed record Outcome(int Code, string Output, string Error)
{
    public JsonNode Json => Code == 0 ? JsonNode.Parse(Output) ?? throw new InvalidDataException() : throw new InvalidOperationException(Error);

    public void IsRefusal(params string[] parts)
    {
        Assert.Equal((2, ""), (Code, Output));
        Expect.Parts(Error, ["error: ", .. parts]);
        Assert.DoesNotContain("   at ", Error, StringComparison.Ordinal);
    }
}

/// <summary>Runs the command line in this process, through one embedded silo.</summary>
internal static class Tool
{
    private static readonly Lazy<Task<EmbeddedSilo>> Silo = new(() => EmbeddedSilo.StartAsync());

    /// <summary>What starts the tool as a process: the installed one that COINTCLUSTER_TEST_TOOL names, which starts faster, or else this build.</summary>
    public static string[] Command => Environment.GetEnvironmentVariable("COINTCLUSTER_TEST_TOOL") is { Length: > 0 } installed
        ? [installed]
        : [Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", typeof(Terminal).Assembly.Location];

    /// <summary>Splits as a shell would, with double quotes.</summary>
    public static string[] Words(string line) => [.. System.CommandLine.Parsing.CommandLineParser.SplitCommandLine(line)];

    public static async Task<Outcome> Run(string line, string input = "")
    {
        using StringWriter output = new(), error = new();
        var terminal = new Terminal(() => new MemoryStream(Encoding.UTF8.GetBytes(input)), output, error, ShowsProgress: false);
        await using var session = new Session(terminal, async () => (await Silo.Value).Client);
        var code = await CommandLine.RunAsync(Words(line), session);
        return new Outcome(code, output.ToString(), error.ToString());
    }

    public static IEnumerable<JsonNode> Rows(this JsonNode result, string list) => result[list]!.AsArray().OfType<JsonNode>();

    public static double Number(this JsonNode row, string field) => (double)row[field]!;

    public static string? Text(this JsonNode row, string field) => (string?)row[field];

    public static string[] Fields(this JsonNode? row) => [.. row!.AsObject().Select(field => field.Key)];
}
