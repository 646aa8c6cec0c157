using System.Globalization;
using CointCluster.Data.Periods;

namespace CointCluster.Data.Tables;

/// <summary>The options that choose rows. The filter remembers what it met, so that a misspelt choice is refused and not ignored.</summary>
internal sealed class RowFilter(DataOptions options)
{
    private readonly HashSet<string> _candidates = [.. options.Units, .. options.Units.SelectMany(Pieces)],
        _excluded = [.. options.ExcludeUnits],
        _unitsSeen = [];
    private readonly Condition[] _conditions = [.. options.Where.Select(Split).GroupBy(c => c.Column, c => c.Value).Select(g => new Condition(g.Key, [.. g]))];
    private readonly Dictionary<string, bool> _periods = [];

    /// <summary>Whether some table has a publisher's layout, and so is likely to list groups among its countries.</summary>
    public bool FromPublisher { get; set; }

    public IEnumerable<string> Columns => _conditions.Select(condition => condition.Column);

    /// <summary>The conditions that apply to a file, with their columns there.</summary>
    public (int Column, Condition Condition)[] For(Table table) =>
        table.IsReshaped ? [] : [.. from condition in _conditions let column = table.IndexOf(condition.Column) where column >= 0 select (column, condition)];

    public static bool Passes((int Column, Condition Condition)[] conditions, RowReader row)
    {
        var passes = true;
        foreach (var (column, condition) in conditions)
            passes &= condition.Matches(row.Text(column));
        return passes;
    }

    /// <summary>Whether a label is of the kind asked for. One that is no period by itself is kept, to be judged with its column.</summary>
    public bool MayKeepPeriod(ReadOnlySpan<char> label)
    {
        if (options.Frequency is not { } kind)
            return true;
        if (!_periods.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(label, out var keep))
            _periods[label.ToString()] = keep = !Period.TryParse(label, out var period) || (int)period.Frequency == (int)kind;
        return keep;
    }

    /// <summary>Whether to read a unit's rows. <see cref="Chosen"/> has the last word.</summary>
    public bool MayKeep(string unit)
    {
        _unitsSeen.Add(unit);
        return (_candidates.Count == 0 || _candidates.Contains(unit)) && !_excluded.Contains(unit);
    }

    /// <summary>The units chosen, once all have been seen.</summary>
    public HashSet<string> Chosen(List<string> warnings)
    {
        HashSet<string> chosen = [.. (options.Units.Count == 0 ? _unitsSeen : Resolve(options.Units)).Except(Resolve(options.ExcludeUnits))];
        if (options is { Aggregates: false, Units.Count: 0 } && Aggregates.Among(chosen, FromPublisher) is { Count: > 0 } groups)
        {
            chosen.ExceptWith(groups);
            warnings.Add($"Left out {Wording.Count(groups.Count, "aggregate")} of countries: {Wording.List(groups)}. Keep them with `--aggregates`.");
        }

        if (options is { Aggregates: false, Units.Count: 0 } && Countries.Fill(chosen)
            && new Exclusion([.. chosen.Where(unit => !Countries.IsKnown(unit))], chosen.Count) is { Units.Count: > 0 } unknown)
            warnings.Add($"Not known as a country, but kept: {unknown.Place}. To leave out totals, use `--exclude-units`.");
        return chosen;
    }

    /// <summary>Refuses a condition on a column that none of the tables has.</summary>
    public void CheckColumns(List<Table> tables)
    {
        if (Columns.FirstOrDefault(column => !tables.Exists(table => table.Has(column))) is not { } absent)
            return;
        var names = tables.SelectMany(table => table.Names).Distinct().ToList();
        throw new InvalidInputException(
            $"`--where` names the column '{absent}', but the columns are {Wording.List(names, 30)}.{Spelling.Suggest(absent, names)} Use one of those.");
    }

    public void CheckConditionsMet()
    {
        if (Array.Find(_conditions, condition => condition.Unmatched.Count > 0) is not { } unmet)
            return;
        var found = unmet.Others.Count == 0
            ? " of the tables that hold the variables"
            : $", which holds {string.Join(", ", unmet.Others)}{(unmet.Others.Count == Condition.Examples ? " and perhaps more" : "")}";
        throw new InvalidInputException($"No row has '{Wording.List(unmet.Unmatched)}' in the column '{unmet.Column}'{found}. Mend `--where`.");
    }

    public void CheckUnitsMet()
    {
        foreach (var (option, names) in new[] { ("--units", options.Units), ("--exclude-units", options.ExcludeUnits) })
        {
            var absent = Resolve(names).Except(_unitsSeen).Select(name => $"'{name}'").ToList();
            ModelOptions.Require(
                absent.Count == 0,
                $"`{option}` names {Wording.List(absent)}, but the data hold the units {Wording.List(_unitsSeen.Order(StringComparer.Ordinal), 20)}. " +
                $"Check the spelling.{Spelling.Suggest(absent.FirstOrDefault("").Trim('\''), absent.Count == 0 ? [] : _unitsSeen)}");
        }
    }

    private static string[] Pieces(string name) => name.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    /// <summary>"Korea, Rep." is one name if a unit has it, and "AUS, AUT" is a list if none has.</summary>
    private IEnumerable<string> Resolve(IEnumerable<string> names) => names.SelectMany(name => _unitsSeen.Contains(name) ? [name] : Pieces(name));

    private static (string Column, string Value) Split(string condition) =>
        condition.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } column, var value]
            ? (column.Trim('`'), value)
            : throw new InvalidInputException($"`--where {condition}` is not a condition. Write COLUMN=VALUE.");

    internal sealed class Condition(string column, string[] values)
    {
        public const int Examples = 10;

        private readonly double[] _numbers = Array.ConvertAll(values, value => Number(value));

        public string Column => column;

        public HashSet<string> Unmatched { get; } = [.. values];

        public HashSet<string> Others { get; } = [];

        /// <summary>As text; or as numbers when a decimal point is involved, so that 1 matches 1.0 but 7 not 007.</summary>
        public bool Matches(ReadOnlySpan<char> cell)
        {
            for (var i = 0; i < values.Length; i++)
            {
                if (cell.SequenceEqual(values[i]) || ((cell.Contains('.') || values[i].Contains('.')) && Number(cell) == _numbers[i]))
                {
                    Unmatched.Remove(values[i]);
                    return true;
                }
            }

            if (Others.Count < Examples)
                Others.GetAlternateLookup<ReadOnlySpan<char>>().Add(cell);
            return false;
        }

        private static double Number(ReadOnlySpan<char> text) =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;
    }
}
