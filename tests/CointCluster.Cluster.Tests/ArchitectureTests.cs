using System.Xml.Linq;
using CointCluster.Contracts.Stored;

namespace CointCluster.Cluster.Tests;

public class ArchitectureTests
{
    private static readonly Dictionary<string, string[]> Allowed = new()
    {
        ["Core"] = [],
        ["Data"] = ["Core"],
        ["Reports"] = ["Core"],
        ["Contracts"] = ["Data"],
        ["Client"] = ["Contracts"],
        ["Storage"] = ["Core"],
        ["Grains"] = ["Contracts", "Storage"],
        ["Silo"] = ["Grains", "Client", "Reports"],
        ["Cli"] = ["Silo"],
    };

    [Fact]
    public void References_point_one_way()
    {
        static string Name(string path) => Path.GetFileNameWithoutExtension(path)["CointCluster.".Length..];
        var projects = new[] { "src", "silos" }.SelectMany(
            folder => Directory.GetFiles(Path.Combine(Repository.Root, folder), "*.csproj", SearchOption.AllDirectories)).ToList();
        Assert.Equal(Allowed.Keys.Order(), projects.Select(Name).Order());
        Assert.All(projects, project => Assert.Empty(
            XDocument.Load(project)
                .Descendants("ProjectReference")
                .Select(reference => Name((string?)reference.Attribute("Include") ?? ""))
                .Except(Allowed[Name(project)])));
    }

    [Fact]
    public void Stored_records_name_no_internal_type_outside_their_folder()
    {
        static IEnumerable<Type> Parts(Type type) =>
            type.HasElementType ? Parts(type.GetElementType()!) : [type, .. type.GenericTypeArguments.SelectMany(Parts)];
        var stored = typeof(StoredForm).Assembly.GetTypes().Where(type => type.Namespace == typeof(StoredForm).Namespace).ToList();
        var named = stored.SelectMany(type => type.GetProperties()).SelectMany(property => Parts(property.PropertyType)).ToList();

        Assert.Contains(typeof(StoredLabels), named);
        Assert.DoesNotContain(named.Except(stored), type => !type.IsVisible && type.Namespace?.StartsWith("CointCluster", StringComparison.Ordinal) == true);
    }

    [Fact]
    public void Core_knows_nothing_of_Orleans_Arrow_or_the_console() => Assert.Equal(
        ["MathNet.Numerics"],
        typeof(Panel).Assembly.GetReferencedAssemblies().Select(assembly => assembly.Name ?? "")
            .Where(name =>
                !name.StartsWith("System.", StringComparison.Ordinal) || name is "System.Console" || name.StartsWith("System.Net", StringComparison.Ordinal)));
}
