using System.Diagnostics;
using System.IO.Compression;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace CointCluster.Cli.Tests;

/// <summary>The tool as its own process, with its own silo.</summary>
public class ProcessTests
{
    [Fact]
    [Trait("Speed", "Slow")]
    public async Task Four_runs_of_the_READMEs_first_command_at_once_do_not_disturb_each_other()
    {
        var first = File.ReadLines(Path.Combine(Repository.Root, "README.md")).First(line => line.StartsWith("dotnet ", StringComparison.Ordinal));
        var runs = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Run(first.Split(" -- ")[1])));
        Assert.Equal(0, runs[0].Code);
        Expect.Parts(runs[0].Output, "Analysis: ls ~ ld", "17 units", "1.016");
        Expect.Parts(File.ReadAllText(Path.Combine(Repository.Root, "README.md")), $"> {runs[0].Output.Split('\n')[3].Trim()}");
        Assert.All(runs, run => Assert.Equal(runs[0], run));
    }

    [Theory]
    [InlineData("DOTNET_EnableAVX512")]
    [InlineData("DOTNET_EnableAVX2")]
    [Trait("Speed", "Slow")]
    public async Task Narrower_vectors_give_the_same_bytes(string switchedOff)
    {
        foreach (var line in new[] { "estimate examples/parity.csv --model ls~ld --bootstrap 19", "simulate factor-panel --periods 60 --replications 3" })
        {
            var narrow = await Run($"{line} --format json", (switchedOff, "0"));
            Assert.Equal((0, (await Run($"{line} --format json")).Output), (narrow.Code, narrow.Output));
        }
    }

    [Fact]
    public async Task Traces_and_metrics_go_to_the_OTLP_endpoint()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        var endpoint = $"http://{probe.LocalEndpoint}/";
        probe.Stop();
        using var collector = new HttpListener { Prefixes = { endpoint } };
        collector.Start();

        var run = Run(
            "estimate examples/parity.csv --model ls~ld", ("OTEL_EXPORTER_OTLP_ENDPOINT", endpoint), ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"));
        var received = new StringBuilder();
        for (var next = collector.GetContextAsync(); await Task.WhenAny(next, run) == next; next = collector.GetContextAsync())
        {
            var context = await next;
            using var body = new StreamReader(context.Request.InputStream, Encoding.Latin1);
            received.Append(await body.ReadToEndAsync());
            context.Response.Close();
        }

        Assert.Equal(0, (await run).Code);
        Expect.Parts(received.ToString(), "unit first step", "chunk", "cointcluster.replications");
    }

    [Fact]
    public async Task Bombs_and_huge_claims_are_refused_within_a_gigabyte()
    {
        using var folder = new TempFolder();
        using MemoryStream member = new(), zip = new();
        using (var packer = new GZipStream(member, CompressionLevel.Optimal, leaveOpen: true))
            packer.Write(new byte[1 << 26]);
        using (var archive = new ZipArchive(zip, ZipArchiveMode.Create, leaveOpen: true))
            archive.CreateEntryFromFile(Repository.Panel3, "data");
        byte[] claiming = zip.ToArray(), stata = File.ReadAllBytes(Path.Combine(Repository.Root, "tests", "data", "formats", "panel3-118.dta"));
        claiming[claiming.AsSpan().IndexOf("PK\u0001\u0002"u8) + 27] = 0xF0;
        stata[stata.AsSpan().IndexOf("<N>"u8) + 6] = 0x7F;
        foreach (var (bytes, cause) in new[]
        {
            ([.. Enumerable.Repeat(member.ToArray(), 40).SelectMany(part => part)], "2 GiB"),
            (claiming, "2 GiB"),
            (stata, "damaged"),
        })
            (await Run($"inspect \"{folder.Write(bytes)}\"", ("DOTNET_GCHeapHardLimit", "40000000"))).IsRefusal(cause);
    }

    private static async Task<Outcome> Run(string line, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(Tool.Command[0], [.. Tool.Command[1..], .. Tool.Words(line)])
        {
            WorkingDirectory = Repository.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment.Remove("OTEL_EXPORTER_OTLP_ENDPOINT");
        foreach (var (name, value) in environment)
            start.Environment[name] = value;

        using var process = Process.Start(start) ?? throw new InvalidOperationException("The tool did not start.");
        try
        {
            var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(2));
            return new Outcome(process.ExitCode, await output, await error);
        }
        finally
        {
            process.Kill();
        }
    }
}
