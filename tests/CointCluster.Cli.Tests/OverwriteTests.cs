using System.Diagnostics;

namespace CointCluster.Cli.Tests;

/// <summary>No option writes over a file that the command reads, or that another option writes, whatever name it is given.</summary>
public sealed class OverwriteTests : IDisposable
{
    private const string Estimate = "estimate INPUT --model y~x --bootstrap 0";

    private static readonly string[] Writers =
    [
        $"{Estimate} --output", $"{Estimate} --report", $"{Estimate} --residuals", "analyze INPUT --model y~x --output",
        "test rank INPUT --variables y,x --report", "monitor INPUT --model y~x --calibrate-to 40 --monitor-periods 20 --output",
        "inspect INPUT --output", "convert INPUT --output",
    ];

    private readonly TempFolder _folder = new();

    public OverwriteTests() => Directory.CreateDirectory(_folder.PathOf("data/inner"));

    public enum SecondName
    {
        LinkedFile,
        LinkedFolder,
        ParentOfLinkedFolder,
        HardLink,
    }

    public static TheoryData<SecondName> SecondNames => [.. Enum.GetValues<SecondName>()];

    [Theory]
    [MemberData(nameof(SecondNames))]
    public async Task An_input_is_refused_as_an_output_under_another_name(SecondName alias)
    {
        var input = Copy(Repository.Panel3, "data/file.csv");
        var other = await NameOf(input, alias);
        foreach (var writer in Writers)
        {
            (await Run(writer, input, other)).IsRefusal("would overwrite an input");
            (await Run(writer, other, input)).IsRefusal("would overwrite an input");
        }

        Assert.Equal(File.ReadAllBytes(Repository.Panel3), File.ReadAllBytes(input));
    }

    [Theory]
    [InlineData("simulate INPUT --periods 50 --replications 2 --output")]
    [InlineData("generate INPUT --periods 5 --output")]
    public async Task A_design_is_an_input(string writer)
    {
        var design = Copy(Path.Combine(Repository.Root, "examples", "design.json"), "data/file.json");
        (await Run(writer, design, await NameOf(design, SecondName.LinkedFolder))).IsRefusal("would overwrite an input");
    }

    [Theory]
    [InlineData("estimate --panel three --model y~x --data INPUT --output")]
    [InlineData("panels --data INPUT --output")]
    [InlineData("jobs --data INPUT --output")]
    public async Task The_store_is_an_input(string writer)
    {
        var store = Copy(Path.Combine(Repository.Root, "tests", "data", "stores", "format-2", "bb90543.db"), "data/cointcluster.db");
        (await Run(writer, _folder.PathOf("data"), await NameOf(store, SecondName.LinkedFolder))).IsRefusal("would overwrite an input");
    }

    [Fact]
    public async Task Another_letter_case_is_refused_where_it_names_the_input()
    {
        var input = Copy(Repository.Panel3, "data/file.csv");
        var capitals = _folder.PathOf("data/FILE.csv");
        var ignoresCase = File.Exists(capitals);
        Assert.Equal(ignoresCase ? 2 : 0, (await Run($"{Estimate} --output", input, capitals)).Code);
        Assert.Equal(File.ReadAllBytes(Repository.Panel3), File.ReadAllBytes(input));
    }

    [Fact]
    public async Task A_copy_with_the_input_s_size_and_time_may_be_overwritten()
    {
        var input = Copy(Repository.Panel3, "data/file.csv");
        var copy = Copy(input, "copy.csv");
        File.SetLastWriteTimeUtc(input, DateTime.UnixEpoch);
        File.SetLastWriteTimeUtc(copy, DateTime.UnixEpoch);
        Assert.Equal(0, (await Run($"{Estimate} --residuals", input, copy)).Code);
        Assert.StartsWith("unit,time,fitted", File.ReadAllText(copy), StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(SecondNames))]
    public async Task Two_options_do_not_write_one_file(SecondName alias)
    {
        var output = alias == SecondName.HardLink ? Copy(Repository.Pair60, "data/file.csv") : _folder.PathOf("data/file.csv");
        var outcome = await Run($"{Estimate} --output \"{output}\" --residuals", Repository.Panel3, await NameOf(output, alias));
        outcome.IsRefusal("`--output` and `--residuals` name the same file");
    }

    [Fact]
    public async Task A_loop_of_links_is_an_error_and_no_endless_search()
    {
        var loop = _folder.PathOf("loop.csv");
        File.CreateSymbolicLink(loop, "loop.csv/loop.csv");
        Expect.Parts((await Run($"{Estimate} --output", Repository.Panel3, loop)).Error, "error: Input or output failed");
    }

    public void Dispose() => _folder.Dispose();

    private static Task<Outcome> Run(string writer, string input, string output) =>
        Tool.Run($"{writer.Replace("INPUT", $"\"{input}\"", StringComparison.Ordinal)} \"{output}\"");

    private static async Task HardLink(string path, string target)
    {
        using var link = OperatingSystem.IsWindows() ? Process.Start("fsutil", ["hardlink", "create", path, target]) : Process.Start("ln", [target, path]);
        await link.WaitForExitAsync();
        Assert.Equal(0, link.ExitCode);
    }

    private string Copy(string source, string name)
    {
        var path = _folder.PathOf(name);
        File.WriteAllBytes(path, File.ReadAllBytes(source));
        return path;
    }

    /// <summary>Gives a file in the folder <c>data</c> a second name.</summary>
    private async Task<string> NameOf(string file, SecondName alias)
    {
        var name = Path.GetFileName(file);
        var second = _folder.PathOf(name);
        switch (alias)
        {
            case SecondName.LinkedFile:
                return File.CreateSymbolicLink(second, file).FullName;
            case SecondName.LinkedFolder:
                return Path.Combine(Directory.CreateSymbolicLink(_folder.PathOf("linked"), "data").FullName, name);
            case SecondName.ParentOfLinkedFolder:
                Directory.CreateSymbolicLink(_folder.PathOf("linked"), "data/inner");
                return File.CreateSymbolicLink(second, $"linked/../{name}").FullName;
            default:
                await HardLink(second, file);
                return second;
        }
    }
}
