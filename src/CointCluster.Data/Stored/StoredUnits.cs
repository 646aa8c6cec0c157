using System.Runtime.InteropServices;

namespace CointCluster.Data.Stored;

/// <summary>The latest value in each cell of some units, at one version. A version never changes, and shares its series with later ones.</summary>
internal sealed class StoredUnits
{
    public static readonly StoredUnits Empty = new([]);

    /// <summary>Stands for all the variables that a copy leaves out, and has a value wherever any of them has.</summary>
    private const int Others = -1;

    /// <summary>For each unit, a series by period for <see cref="Others"/> and then for each variable. Both are short where there are no values.</summary>
    private readonly Dictionary<int, double[][]> _units;

    private StoredUnits(Dictionary<int, double[][]> units) => _units = units;

    public IReadOnlyCollection<int> Units => _units.Keys;

    public ReadOnlySpan<double> Series(int unit, int variable) => _units[unit] is var all && variable + 1 < all.Length ? all[variable + 1] : [];

    /// <summary>Marks the periods in which a unit has a row, which is a value of any variable. Returns whether there is one.</summary>
    public bool MarkRows(int unit, Span<bool> periods)
    {
        var any = false;
        foreach (var series in _units[unit])
            any |= Mark(series, periods);
        return any;
    }

    /// <summary>Marks the periods in which one series has a value.</summary>
    public static bool Mark(ReadOnlySpan<double> series, Span<bool> periods)
    {
        var any = false;
        for (var t = 0; t < series.Length; t++)
        {
            if (!double.IsNaN(series[t]))
                any = periods[t] = true;
        }

        return any;
    }

    public StoredUnits With(CellRuns cells)
    {
        if (cells.IsEmpty)
            return this;
        Dictionary<(int Unit, int Variable), int> ends = [];
        foreach (var run in cells)
        {
            ref var end = ref CollectionsMarshal.GetValueRefOrAddDefault(ends, (run.Unit, run.Variable), out _);
            end = Math.Max(end, run.First + run.Values.Length);
        }

        var units = new Dictionary<int, double[][]>(_units);
        foreach (var ((unit, variable), end) in ends)
        {
            var all = units.GetValueOrDefault(unit) ?? [];
            if (all.Length <= variable + 1 || all == _units.GetValueOrDefault(unit))
                units[unit] = all = Lengthened(all, variable + 2, []);
            all[variable + 1] = Lengthened(all[variable + 1], end, double.NaN);
        }

        foreach (var run in cells)
            run.Values.CopyTo(units[run.Unit][run.Variable + 1].AsSpan(run.First));
        return new StoredUnits(units);
    }

    /// <summary>The cells of some variables, with enough of the others to keep each unit's rows. A unit without any is left out.</summary>
    public CellRuns Cells(int[] variables)
    {
        var cells = new CellRuns.Writer();
        foreach (var (unit, all) in _units)
        {
            var rows = new bool[all.Max(series => series.Length)];
            if (!MarkRows(unit, rows))
                continue;
            Array.Clear(rows);
            var hasOthers = false;
            for (var variable = Others; variable + 1 < all.Length; variable++)
            {
                if (variables.Contains(variable))
                    cells.Add(unit, variable, 0, all[variable + 1]);
                else
                    hasOthers |= Mark(all[variable + 1], rows);
            }

            if (hasOthers)
                cells.Add(unit, Others, 0, Array.ConvertAll(rows, row => row ? 0 : double.NaN));
        }

        return cells.Finish();
    }

    /// <summary>A copy of an array, of at least a given length.</summary>
    private static T[] Lengthened<T>(T[] items, int length, T blank)
    {
        var copy = new T[Math.Max(items.Length, length)];
        items.CopyTo(copy, 0);
        copy.AsSpan(items.Length).Fill(blank);
        return copy;
    }
}
