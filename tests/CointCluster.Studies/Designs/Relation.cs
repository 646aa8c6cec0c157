using CointCluster.Data;

namespace CointCluster.Studies;

/// <summary>One of the real relations in <c>relations/catalog.csv</c> of the reference data beside the checkout.</summary>
/// <param name="TrialWidth">The median width on its fitted twin of the NumPy prototype's intervals, where that is known.</param>
/// <param name="IsLongEnough">Whether it has at least 5 units and 30 periods.</param>
internal sealed record Relation(string Name, double? TrialWidth = null, bool IsLongEnough = true)
{
    public static readonly Relation[] All =
    [
        new("parity", 0.53), new("parity-annual", 0.47), new("term", 0.197), new("fiscal", 0.089), new("houses", 0.47), new("consumption", 0.092),
        new("consumption-oecd", 0.108), new("consumption-inflation"), new("consumption-world"), new("health", 0.40), new("money"), new("energy"),
        new("kuznets"), new("houses-credit"), new("capital", 0.235, IsLongEnough: false), new("forward", IsLongEnough: false),
    ];

    public string Label => $"`{Name}`";

    public static Relation Named(string name) => All.Single(relation => relation.Name == name);

    /// <summary>The panel, with each unit on its own periods. That of <c>parity</c> ships as an example.</summary>
    public Panel Read()
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(root.FullName, "CointCluster.sln")))
            root = root.Parent ?? throw new DirectoryNotFoundException("The studies must run inside the checkout.");
        if (Name == "parity")
            return PanelFile.Read(Path.Combine(root.FullName, "examples", "parity.csv"), "ls ~ ld");

        var shared = Path.Combine(root.FullName, "..", "shared");
        var cells = File.ReadLines(Path.Combine(shared, "relations", "catalog.csv")).Select(line => line.Split(',')).Single(line => line[0] == Name);
        var options = new DataOptions { Unit = cells[3], Time = cells[4], Where = cells[5] is "" ? [] : [cells[5]], Balance = Balance.All };
        return PanelFile.Read(Path.Combine(shared, cells[1]), cells[2], options);
    }
}
