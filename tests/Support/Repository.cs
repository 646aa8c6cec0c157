namespace CointCluster.Tests;

/// <summary>Where the tests find their files.</summary>
internal static class Repository
{
    public static readonly string Root = FindRoot();

    public static readonly string Parity = Path.Combine(Root, "examples", "parity.csv");

    /// <summary>Simulated: units A, B and C over t = 1 to 60, with columns y and x.</summary>
    public static readonly string Panel3 = Path.Combine(Root, "tests", "data", "panel3.csv");

    /// <summary>Simulated: 60 rows of y and x.</summary>
    public static readonly string Pair60 = Path.Combine(Root, "tests", "data", "pair60.csv");

    /// <summary>Reference data that may not be redistributed lie in a folder beside the checkout.</summary>
    public static string Shared(string path) => Path.Combine(Root, "..", "shared", path);

    /// <summary>Why tests of the reference data cannot run, or null. CI requires them, and so fails without the folder.</summary>
    public static string? SharedSkipReason =>
        Directory.Exists(Shared("reference")) || SkipsNothing
            ? null
            : "Needs the reference data in ../shared.";

    public static bool SkipsNothing => Environment.GetEnvironmentVariable("COINTCLUSTER_SKIP_NOTHING") is not null;

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "CointCluster.sln")))
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.");
        return folder.FullName;
    }
}

[AttributeUsage(AttributeTargets.Method)]
public sealed class SharedFactAttribute : FactAttribute
{
    public SharedFactAttribute() => Skip = Repository.SharedSkipReason;
}

[AttributeUsage(AttributeTargets.Method)]
public sealed class SharedTheoryAttribute : TheoryAttribute
{
    public SharedTheoryAttribute() => Skip = Repository.SharedSkipReason;
}
