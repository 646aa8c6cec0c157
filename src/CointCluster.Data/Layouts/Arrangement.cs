using System.Text.RegularExpressions;
using CointCluster.Data.Periods;
using CointCluster.Data.Tables;

namespace CointCluster.Data.Layouts;

/// <summary>Where a table that is not long keeps its keys and its values. The table's other columns describe the series.</summary>
/// <param name="Layout">The kind.</param>
/// <param name="Unit">The column of units, or -1.</param>
/// <param name="Time">The column of periods, or -1.</param>
/// <param name="Values">The columns of values.</param>
internal sealed partial record Arrangement(TableLayout Layout, int Unit, int Time, ValueColumn[] Values)
{
    /// <summary>Tells the layout from the header and the first rows. Null is long: a row for each unit and period, and a column for each variable.</summary>
    /// <param name="table">The table.</param>
    /// <param name="wanted">The variables asked for, if any.</param>
    /// <param name="options">What the user says of the table.</param>
    /// <param name="holdsOneVariable">Whether the table is known to hold only one variable.</param>
    public static Arrangement? Of(Table table, IReadOnlyCollection<string> wanted, DataOptions options, bool holdsOneVariable)
    {
        var (asked, names) = (options.Layout, table.Names);
        InvalidInputException Misfit(string lacks) =>
            new($"`--layout {asked.Name()}` needs {lacks}, but {table.Describe()}. Remove the option, or give `--header-rows`.");
        ModelOptions.Require(table.Doubt is null || asked != default, table.Doubt ?? "");
        if (table.Headings is { } headings && asked != TableLayout.Long)
            return Headed(table, options, headings);
        if (asked == TableLayout.PeriodsAcross || (asked == TableLayout.Auto && !wanted.Any(table.Has)))
        {
            var periods = Headers.PeriodColumns(names, known: asked != default).ConvertAll(period => new ValueColumn(period.Column, Time: period.Label));
            var stubs = Stubs(table, options, holdsOneVariable);

            // One prefix, as in X1990, is no variable's name; two are.
            var areStubs = stubs.Count > periods.Count || stubs.DistinctBy(stub => stub.Variable).Count() > 1;
            if (areStubs || periods.Count > 0)
                return PeriodsAcross(table, options, areStubs ? stubs : periods, wanted);
        }

        if (asked is TableLayout.PeriodsAcross or TableLayout.Long)
            return asked == TableLayout.Long ? null : throw Misfit("columns named by periods");

        var (unit, time) = table.Keys(asked == TableLayout.UnitsAcross ? options with { Unit = null } : options, wanted.Select(table.IndexOf));
        if (time < 0 && (asked == TableLayout.UnitsAcross || holdsOneVariable))
            time = unit == 0 || !table.Sample[0].Exists(cell => long.TryParse(cell, out _)) ? -1 : 0;
        if (time < 0)
            return asked == default ? null : throw Misfit("a column of periods");

        var (sample, year) = (table.Sample, new TimeColumn(table, time).Year);
        var others = Enumerable.Range(0, names.Length).Where(j => j != unit && j != time && j != year && names[j].Length > 0).ToList();
        var numeric = others.FindAll(j => !Headers.IsAttribute(names[j]) && AreMostlyNumbers(sample[j]));
        var named = asked == TableLayout.Pairs || options.Indicator is not null;
        var value = Headers.Among(names, Headers.Values).FirstOrDefault(named && unit >= 0 && numeric.Count > 0 ? numeric[^1] : -1);
        if (asked != TableLayout.UnitsAcross && value >= 0 && (named || LooksLikePairs(table, wanted, value, others, numeric)))
            return new(TableLayout.Pairs, options.Unit is null ? PublishersUnit(table, options, [time, value], wanted) : unit, time, [new(value)]);
        if (asked == TableLayout.Pairs)
            throw Misfit("a column of values");
        if (asked == TableLayout.UnitsAcross)
            return numeric.Count > 0 ? UnitsAcross(time, numeric.Select(j => new ValueColumn(j, names[j]))) : throw Misfit("columns of numbers");
        if (unit >= 0 || (!holdsOneVariable && wanted.Any(table.Has)))
            return null;
        if (numeric.Select(j => Compound(j, names[j], wanted)).OfType<ValueColumn>().ToList() is { Count: > 1 } compound)
            return UnitsAcross(time, compound);
        var hasIndicator = options.Indicator is not null || Headers.Among(names, Headers.Indicators).Except(numeric).Any();
        if (numeric.Count < 2 || !(holdsOneVariable || hasIndicator || Countries.Dominate(numeric.ConvertAll(j => names[j]))))
            return null;
        if (!holdsOneVariable && !hasIndicator && !Countries.Fill([.. numeric.Select(j => names[j].Length > 2 ? names[j] : "")]))
            table.Notices.Add($"The columns of {table.Name} were read as countries, by their names. If they are variables, add `--layout long`.");
        return UnitsAcross(time, numeric.Select(j => new ValueColumn(j, names[j])));
    }

    /// <summary>The arrangement of a table whose header says what each column holds. What the header leaves unsaid is in the key columns.</summary>
    private static Arrangement Headed(Table table, DataOptions options, ValueColumn[] headings) => headings[0] switch
    {
        { Time: null } => UnitsAcross(table.Keys(options with { Unit = null }, []).Time, headings),
        { Unit: null } => PeriodsAcross(table, options, [.. headings], []),
        _ => new Arrangement(TableLayout.PeriodsAcross, -1, -1, headings),
    };

    private static int Indicator(Table table, DataOptions options) => options.Indicator is null ? -1 : table.IndexOf(options.Indicator);

    private static bool AreMostlyNumbers(List<string> cells) => 2 * cells.Count(cell => NumberReader.TryAny(Cell.WithoutFlags(cell), out _)) >= cells.Count;

    private static Arrangement UnitsAcross(int time, IEnumerable<ValueColumn> values) => new(TableLayout.UnitsAcross, -1, time, [.. values]);

    /// <summary>Whether a table has one column of values, and beside that only what describes them.</summary>
    private static bool LooksLikePairs(Table table, IReadOnlyCollection<string> wanted, int value, List<int> others, List<int> numeric) =>
        !wanted.Select(table.IndexOf).Any(j => j != value && numeric.Contains(j))
        && (Headers.Plain(table.Names[value]) == "obsvalue" || Headers.Among(table.Names, Headers.Indicators).Except(numeric).Any()
            || (numeric is [_] && others.Count > 1));

    /// <summary>Reads a name such as <c>gdp_AUS</c> or <c>AUS.gdp</c>, where gdp is a variable asked for.</summary>
    private static ValueColumn? Compound(int column, string name, IReadOnlyCollection<string> wanted) => (
        from variable in wanted.OrderByDescending(variable => variable.Length)
        from mark in "_. "
        let unit = name.StartsWith(variable + mark, StringComparison.OrdinalIgnoreCase) ? name[(variable.Length + 1)..]
            : name.EndsWith(mark + variable, StringComparison.OrdinalIgnoreCase) ? name[..^(variable.Length + 1)] : ""
        where unit.Length > 0
        select new ValueColumn(column, unit, Variable: variable)).FirstOrDefault();

    /// <summary>The columns named like <c>gdp1990</c>, as Stata's <c>reshape wide</c> leaves them, in a table with no column of periods.</summary>
    private static List<ValueColumn> Stubs(Table table, DataOptions options, bool holdsOneVariable)
    {
        List<ValueColumn> columns =
        [
            .. from name in table.Names.Index()
               let match = Stub().Match(name.Item)
               where match.Success && !Period.TryParse(name.Item, out _)
               select new ValueColumn(name.Index, Time: match.Groups["period"].Value, Variable: match.Groups["stub"].Value),
        ];
        var variables = columns.DistinctBy(column => column.Variable).Count();
        if (columns.Count <= 2 * variables || (holdsOneVariable && variables > 1) || options.Time is not null || table.Keys(options, []).Time >= 0)
            return [];
        return holdsOneVariable ? columns.ConvertAll(column => column with { Variable = null }) : columns;
    }

    [GeneratedRegex(@"^(?<stub>\p{L}.*?)[_. ]?(?<period>(1[89]|20)[0-9]{2}([Qq][1-4]|[Mm][0-9]{1,2})?)$")]
    private static partial Regex Stub();

    private static Arrangement PeriodsAcross(Table table, DataOptions options, List<ValueColumn> periods, IReadOnlyCollection<string> wanted)
    {
        int[] values = [.. periods.Select(period => period.Column)];
        var unit = options.Unit is not null ? table.Required(options.Unit, "--unit") : PublishersUnit(table, options, values, wanted);
        if (unit >= 0)
            return new Arrangement(TableLayout.PeriodsAcross, unit, -1, [.. periods]);

        var indicators = Headers.Among(table.Names, [.. Headers.Indicators, "freq", "frequency"]).Append(Indicator(table, options));
        var keys = table.Survey(Enumerable.Range(0, values[0]).Except(indicators)).Where(key => key.Value.Count > 0 && !key.Value.Overlaps(wanted)).ToList();
        if (keys is [var first, var second, ..] && second.Value.Count > 1 && second.Value.Count != first.Value.Count && wanted.Count == 0)
        {
            table.Notices.Add(
                $"In {table.Name}, the units were taken from the column '{table.Names[first.Key]}', and could be in '{table.Names[second.Key]}'. " +
                "If they are, name it with `--unit`.");
        }

        return new Arrangement(TableLayout.PeriodsAcross, keys.Select(key => key.Key).FirstOrDefault(-1), -1, [.. periods]);
    }

    /// <summary>
    /// The column of units: one with a usual name, or else one of countries. To a publisher, "unit" is the unit of measure, so it comes last.
    /// </summary>
    private static int PublishersUnit(Table table, DataOptions options, int[] values, IReadOnlyCollection<string> wanted)
    {
        var finder = new UnitColumn(table);
        var ofVariables = Enumerable.Range(0, table.Names.Length).Where(j => table.Sample[j].Exists(wanted.Contains));
        int[] taken = [.. values, Indicator(table, options), .. ofVariables];
        if (finder.Find([.. Headers.Units[1..^1], "area"], taken) is >= 0 and var named)
            return named;
        var columns = finder.OfCountries(taken).ToList();
        if (columns is [var one, ..] && columns.FindIndex(other => other.Value.Count > 1 && other.Key > one.Key + 1) is > 0 and var rival
            && (columns[rival].Value.Count != one.Value.Count || columns[rival].Value.Overlaps(one.Value)))
        {
            throw new InvalidInputException(
                $"In {table.Name}, both '{table.Names[one.Key]}' and '{table.Names[columns[rival].Key]}' hold countries. Name one with `--unit`.");
        }

        var ofCodes = finder.Find(["code"], taken);
        return columns.Count == 0 ? finder.Find(["code", "unit"], taken) : columns.Exists(column => column.Key == ofCodes) ? ofCodes : columns[0].Key;
    }
}
