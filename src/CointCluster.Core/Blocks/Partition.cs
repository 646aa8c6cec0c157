namespace CointCluster.Core.Blocks;

/// <summary>Which block a unit belongs to. That depends on the data alone, so sums over blocks have the same bits on any machines.</summary>
internal static class Partition
{
    /// <summary>The most units for which each is a block of its own.</summary>
    public const int MostSingleUnits = 50;

    /// <summary>The blocks of a larger panel. They divide evenly among 1, 2, 3, 4, 6, 8 or 12 silos.</summary>
    public const int Blocks = 24;

    public static bool IsByUnit(int units) => units <= MostSingleUnits;

    public static int Count(int units) => IsByUnit(units) ? units : Blocks;

    /// <summary>A larger panel's units go by the FNV-1a hash of their names, so that a new unit moves no other.</summary>
    public static int BlockOf(string name)
    {
        var hash = 2_166_136_261u;
        foreach (var character in name)
            hash = unchecked((hash ^ character) * 16_777_619u);

        // Its lowest bits see only the lowest bits of each character.
        return (int)((hash ^ (hash >> 16)) % Blocks);
    }

    /// <summary>The units of each block, in their order.</summary>
    public static int[][] Of(IReadOnlyList<string> units) =>
        Members(units.Count, Count(units.Count), unit => IsByUnit(units.Count) ? unit : BlockOf(units[unit]));

    public static int[][] Members(int units, int blocks, Func<int, int> blockOf)
    {
        var members = Enumerable.Range(0, units).ToLookup(blockOf);
        return [.. Enumerable.Range(0, blocks).Select(block => members[block].ToArray())];
    }
}
