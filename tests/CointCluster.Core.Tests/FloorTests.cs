using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CointCluster.Core.Tests;

/// <summary>A folder of Core uses only the folders below it. Public types share one namespace, so this follows each name to its declaration.</summary>
public class FloorTests
{
    private static readonly string[] Floors =
        ["Numerics", "Model", "Replication", "LongRun", "FirstStep", "Estimators", "Blocks", "Tests", "Inference", "Hierarchy", "Simulation", "Workflows"];

    private static readonly string Core = Path.Combine(Repository.Root, "src", "CointCluster.Core");

    private static readonly string[] Sources =
        [.. Directory.GetFiles(Core, "*.cs", SearchOption.AllDirectories).Where(file => Folder(file) is not ("bin" or "obj"))];

    [Fact]
    public void No_floor_refers_to_a_higher_one() => Assert.Empty(UpwardReferences(Sources.Select(file => (file, File.ReadAllText(file)))));

    [Theory]
    [InlineData("Upper.Constant")]
    [InlineData("1.Extension()")]
    [InlineData("typeof(Upper)")]
    public void A_reference_upwards_is_found_without_a_using_line(string expression) => Assert.NotEmpty(UpwardReferences(
    [
        (Path.Combine(Core, "Model", "Lower.cs"), $"static class Lower {{ static object Value => {expression}; }}"),
        (Path.Combine(Core, "Workflows", "Upper.cs"), "static class Upper { public const int Constant = 1; public static int Extension(this int n) => n; }"),
    ]));

    [Fact]
    public void Every_file_is_on_a_floor_and_no_folder_is_crowded()
    {
        Assert.All(Sources, file => Assert.Contains(Folder(file), Floors));
        Assert.All(Sources.GroupBy(Path.GetDirectoryName), folder => Assert.InRange(folder.Count(), 1, 20));
    }

    private static string Folder(string file) => Path.GetRelativePath(Core, file).Split(Path.DirectorySeparatorChar)[0];

    private static int Floor(SyntaxTree? tree) => tree is { FilePath.Length: > 0 } ? Array.IndexOf(Floors, Folder(tree.FilePath)) : -1;

    private static List<string> UpwardReferences(IEnumerable<(string Path, string Text)> sources)
    {
        const string GlobalUsings = "global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq; " +
            "global using System.Threading; global using System.Threading.Tasks; global using CointCluster.Core.Numerics;";
        var trees = sources.Select(source => CSharpSyntaxTree.ParseText(source.Text, path: source.Path)).ToList();
        var libraries = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(library => !Path.GetFileName(library).StartsWith("CointCluster", StringComparison.Ordinal))
            .Select(library => MetadataReference.CreateFromFile(library));
        var compilation = CSharpCompilation.Create("Core", [.. trees, CSharpSyntaxTree.ParseText(GlobalUsings)], libraries);

        return
        [
            .. from tree in trees
               let model = compilation.GetSemanticModel(tree)
               from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
               let found = model.GetSymbolInfo(name)
               let symbol = found.Symbol ?? found.CandidateSymbols.FirstOrDefault()
               where symbol is not (null or INamespaceSymbol) && symbol.Locations.Any(place => Floor(place.SourceTree) > Floor(tree))
               select $"{Path.GetRelativePath(Core, tree.FilePath)} names {name}",
        ];
    }
}
