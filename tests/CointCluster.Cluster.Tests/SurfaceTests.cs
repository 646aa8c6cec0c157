using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;

namespace CointCluster.Cluster.Tests;

/// <summary>What the other assemblies may use of Core's internals, read from their metadata.</summary>
public class SurfaceTests
{
    [Fact]
    public void Grains_use_exactly_the_internals_that_the_manual_names()
    {
        var page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "architecture.md"));
        var table = Regex.Match(page, @"## What grains use of Core\n.*?\n(\|.*?)\n\n", RegexOptions.Singleline).Groups[1].Value;
        var named = Regex.Matches(table, @"`(\w+)`").Select(name => name.Groups[1].Value);

        Assert.Equal(named.Order(), InternalsUsedBy("Grains").Select(type => type.Name).Order());
    }

    [Theory]
    [InlineData("Data")]
    [InlineData("Reports")]
    [InlineData("Contracts")]
    [InlineData("Storage")]
    [InlineData("Client")]
    [InlineData("Silo")]
    public void No_other_assembly_uses_the_floors_of_inference(string project) => Assert.DoesNotContain(
        InternalsUsedBy(project), type => type.Namespace is "CointCluster.Core.LongRun" or "CointCluster.Core.Tests" or "CointCluster.Core.Inference");

    private static List<Type> InternalsUsedBy(string project)
    {
        using var file = new PEReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, $"CointCluster.{project}.dll")));
        var metadata = file.GetMetadataReader();
        return
        [
            .. from reference in metadata.TypeReferences.Select(metadata.GetTypeReference)
               let type = typeof(Panel).Assembly.GetType($"{metadata.GetString(reference.Namespace)}.{metadata.GetString(reference.Name)}")
               where type is { IsPublic: false }
               select type,
        ];
    }
}
