namespace CointCluster.Data.Tables;

internal static class Spelling
{
    private const int Longest = 80;

    /// <summary>A question that offers the nearest name, with a space before it; empty if none is near.</summary>
    public static string Suggest(string name, IEnumerable<string> known)
    {
        var typed = name.ToUpperInvariant();
        var near = known.Where(other => other.Length is > 0 and <= Longest && name.Length <= Longest)
            .Select(other => (Name: other, Edits: Edits(typed, other.ToUpperInvariant())))
            .Where(
                other => other.Edits <= (name.Length + 1) / 3 || (name.Length > 2 && other.Name.StartsWith(name, StringComparison.OrdinalIgnoreCase))).ToList();
        return near.Count == 0 ? "" : $" Did you mean '{near.MinBy(other => other.Edits).Name}'?";
    }

    /// <summary>The distance between two names, in letters added, dropped, changed, or swapped with a neighbour.</summary>
    private static int Edits(string one, string other)
    {
        var cost = new int[one.Length + 1, other.Length + 1];
        for (var i = 0; i <= one.Length; i++)
        {
            for (var j = 0; j <= other.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (one[i - 1] == other[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && one[i - 1] == other[j - 2] && one[i - 2] == other[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }

        return cost[one.Length, other.Length];
    }
}
