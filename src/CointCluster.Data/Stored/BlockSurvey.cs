using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace CointCluster.Data.Stored;

/// <summary>What a model must know of a block of stored units before it can place them on a calendar.</summary>
/// <param name="Digest">Changes with the model's variables and with the units' rows, and with nothing else.</param>
/// <param name="Units">The units that have a row.</param>
/// <param name="Periods">The periods in which some unit has a row.</param>
/// <param name="PeriodsWithValues">The periods in which some unit has one of the model's variables.</param>
internal sealed record BlockSurvey(string Digest, int[] Units, int[] Periods, int[] PeriodsWithValues)
{
    public static BlockSurvey Of(StoredUnits block, int[] variables, int periods)
    {
        var digest = new XxHash128();
        bool[] own = new bool[periods], withRows = new bool[periods], withValues = new bool[periods];
        List<int> units = [];
        foreach (var unit in block.Units.Order())
        {
            Array.Clear(own);
            if (!block.MarkRows(unit, own))
                continue;
            units.Add(unit);
            var rows = own.AsSpan(0, own.AsSpan().LastIndexOf(true) + 1);
            for (var t = 0; t < rows.Length; t++)
                withRows[t] |= rows[t];
            digest.Append(MemoryMarshal.AsBytes([unit, rows.Length]));
            digest.Append(MemoryMarshal.AsBytes(rows));
            foreach (var variable in variables)
            {
                var series = block.Series(unit, variable);
                StoredUnits.Mark(series, withValues);
                digest.Append(MemoryMarshal.AsBytes([variable, series.Length]));
                digest.Append(MemoryMarshal.AsBytes(series));
            }
        }

        int[] Marked(bool[] marks) => [.. Enumerable.Range(0, periods).Where(t => marks[t])];
        return new BlockSurvey(Convert.ToHexString(digest.GetCurrentHash()), [.. units], Marked(withRows), Marked(withValues));
    }
}
