using System.Globalization;

namespace CointCluster.Data.Tests;

/// <summary>A random panel, written in a random one of the ways that publishers have.</summary>
internal sealed class RandomLayout
{
    private static readonly string[][] UnitSets =
    [
        ["AUS", "GEO", "CAN", "PER", "JPN", "NAM"], ["ID", "AU", "NA", "CA", "JP", "IS"],
        ["Georgia", "South Africa", "Korea, Rep.", "Chad", "Côte d'Ivoire", "United States"],
    ];

    private static readonly string[] Variables = ["gdp", "cons", "price"], Totals = ["World", "Total OECD"];

    private readonly Random _random;
    private readonly bool _quarters, _blanks;

    public RandomLayout(int seed)
    {
        _random = new Random(seed);
        _quarters = Chance(0.4);
        _blanks = Chance(0.5);
        Units = [.. Pick(UnitSets).Take(_random.Next(3, 7))];
        Names = Variables[.._random.Next(2, 4)];
        var first = _random.Next(1990, 2010);
        var periods = Enumerable.Range(0, _random.Next(5, 14)).Select(t => _quarters ? $"{first + (t / 4)}Q{(t % 4) + 1}" : $"{first + t}").ToArray();
        string[] written = Chance(0.4) ? [.. Units, .. Totals] : Units;

        // Whole numbers that look like years or counts are the hardest to tell from keys.
        Func<double>[] scales = [() => Math.Round(_random.NextDouble() * 100, 2), () => _random.Next(1, 13), () => _random.Next(1985, 2015)];
        var draw = Pick(scales);
        var missing = Chance(0.5) ? 0.15 : 0;
        Values = (from unit in written from name in Names from period in periods select (unit, name, period))
            .ToDictionary(key => key, key => key.period != periods[1] && Chance(missing) ? double.NaN : draw());
        Text = Dressed(Table([written, Names, Chance(0.15) ? [.. periods.Reverse()] : periods]));
    }

    public string[] Units { get; }

    public string[] Names { get; }

    public Dictionary<(string Unit, string Name, string Period), double> Values { get; }

    public string Text { get; }

    private static List<string[]> Product(int[] keys, string[][] levels) => keys.Aggregate(
        new List<string[]> { new string[3] },
        (all, key) => [.. from known in all from level in levels[key] select known.Select((part, i) => i == key ? level : part).ToArray()]);

    private bool Chance(double share) => _random.NextDouble() < share;

    private T Pick<T>(T[] choices) => choices[_random.Next(choices.Length)];

    /// <summary>A key's cell, which may be left blank while it and all outer keys stay the same.</summary>
    private string Key(List<string[]> all, int place, int[] keys, int depth) =>
        _blanks && place > 0 && depth < keys.Length - 1 && keys[..(depth + 1)].All(key => all[place][key] == all[place - 1][key])
            ? ""
            : all[place][keys[depth]];

    /// <summary>Units, variables and periods each go down or across, in any order.</summary>
    private List<string[]> Table(string[][] levels)
    {
        int[] order = [0, 1, 2];
        _random.Shuffle(order);
        var down = order[.._random.Next(1, 4)];
        var across = order[down.Length..];
        var (rows, columns) = (Product(down, levels), Product(across, levels));
        string[] titles = [Pick(["country", "Country Name", "geo", "Land"]), Pick(["variable", "indicator"]), Pick(["time", "period", "date"])];
        var blank = down.Select(_ => "").ToArray();
        var named = down.Length > 1 || Chance(0.7) ? Array.ConvertAll(down, key => titles[key]) : blank;
        var mark = Pick(["", "NA", "..", ":"]);

        List<string[]> table = across.Length == 0 ? [[.. named, "value"]] : [];
        foreach (var depth in Enumerable.Range(0, across.Length))
            table.Add([.. depth == across.Length - 1 ? named : blank, .. columns.Select((_, j) => Key(columns, j, across, depth))]);
        if (Chance(0.3))
            table.Insert(Chance(0.5) ? 0 : table.Count, [Pick(["Unit:", ""]), .. blank[1..], .. columns.Select(_ => "Millions")]);
        string Cell(string[] row, string[] column) =>
            Values[(row[0] ?? column[0], row[1] ?? column[1], row[2] ?? column[2])] is var value && double.IsNaN(value)
                ? mark
                : value.ToString(CultureInfo.InvariantCulture);
        table.AddRange(rows.Select(
            string[] (row, i) => [.. down.Select((_, depth) => Key(rows, i, down, depth)), .. columns.Select(column => Cell(row, column))]));
        return table;
    }

    private string Dressed(List<string[]> table)
    {
        var width = table[0].Length;
        if (Chance(0.5))
            table.InsertRange(0, [["National accounts, by country"], ["Base year", "2015"], .. Chance(0.7) ? [[]] : Array.Empty<string[]>()]);
        if (Chance(0.5))
            table.AddRange([[], ["Source: made up"], ["(1) Provisional"]]);
        var separator = Pick([",", ";", "\t"]);
        var padded = Chance(0.5);
        IEnumerable<string> Fields(string[] row) =>
            row.Concat(Enumerable.Repeat("", padded ? width - row.Length : 0)).Select(cell => cell.Contains(separator) ? $"\"{cell}\"" : cell);
        return string.Join('\n', table.Select(row => string.Join(separator, Fields(row))));
    }
}
