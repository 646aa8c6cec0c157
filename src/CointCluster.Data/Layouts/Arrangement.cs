using System.Text.RegularExpressions;
using CointCluster.Data.Periods;
using CointCluster.Data.Tables;

namespace CointCluster.Data.Layouts;

/// <summary>A column of values, with the parts of their key that its name gives.</summary>
internal sealed record ValueColumn(int Column, string? Unit = null, string? Time = null, string? Variable = null);

/// <summary>Where a table that is not long keeps its keys and its values. Its other columns describe the series.</summary>
/// <param name="Layout">The kind.</param>
/// <param name="Unit">The column of units, or -1.</param>
/// <param name="Time">The column of periods, or -1.</param>
/// <param name="Values">The columns of values.</param>
internal sealed partial record Arrangement(TableLayout Layout, int Unit, int Time, ValueColumn[] Values)
{
    /// <summary>Tells the layout from the header and the first rows. Null is long: a row for each unit and period, and a column for each variable.</summary>
    /// <param name="table">The table.</param>
    /// <param name="wanted">The variables asked for, if any.</param>
    /// <param name="options">What the user says of it.</param>
    /// <param name="holdsOneVariable">Whether it is known to hold only one.</param>
    public static Arrangement? Of(Table table, IReadOnlyCollection<string> wanted, DataOptions options, bool holdsOneVariable)
    {
        var (asked, names) = (options.Layout, table.Names);
        InvalidInputException Misfit(string lacks) =>
            new($"`--layout {asked.Name()}` needs {lacks}, but {table.Describe()}. Remove the option, or mend the header.");
        if (asked == TableLayout.PeriodsAcross || (asked == TableLayout.Auto && !wanted.Any(table.Has)))
        {
            var periods = Headers.PeriodColumns(names, known: asked != default).ConvertAll(period => new ValueColumn(period.Column, Time: period.Label));
            var stubs = Stubs(table, options, holdsOneVariable);

            // One prefix, as in X1990, is no variable's name; two are.
            var areStubs = stubs.Count > periods.Count || stubs.DistinctBy(stub => stub.Variable).Count() > 1;
            if (areStubs || periods.Count > 0)
                return PeriodsAcross(table, options, areStubs ? stubs : periods);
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
            return new Arrangement(TableLayout.Pairs, options.Unit is null ? PublishersUnit(table, [time]) : unit, time, [new ValueColumn(value)]);
        if (asked == TableLayout.Pairs)
            throw Misfit("a column of values");
        if (asked == TableLayout.UnitsAcross)
            return numeric.Count > 0 ? UnitsAcross(time, numeric.Select(j => new ValueColumn(j, names[j]))) : throw Misfit("columns of numbers");
        if (unit >= 0 || (!holdsOneVariable && wanted.Any(table.Has)))
            return null;
        if (numeric.Select(j => Compound(j, names[j], wanted)).OfType<ValueColumn>().ToList() is { Count: > 1 } compound)
            return UnitsAcross(time, compound);
        var hasIndicator = options.Indicator is not null || Headers.Among(names, Headers.Indicators).Except(numeric).Any();
        return numeric.Count > 1 && (holdsOneVariable || hasIndicator || Countries.Dominate(numeric.ConvertAll(j => names[j])))
            ? UnitsAcross(time, numeric.Select(j => new ValueColumn(j, names[j])))
            : null;
    }

    private static bool AreMostlyNumbers(List<string> cells) => 2 * cells.Count(cell => NumberReader.TryAny(Cell.WithoutFlags(cell), out _)) >= cells.Count;

    private static Arrangement UnitsAcross(int time, IEnumerable<ValueColumn> values) => new(TableLayout.UnitsAcross, -1, time, [.. values]);

    /// <summary>One column of values, and beside it only what describes them.</summary>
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

    private static Arrangement PeriodsAcross(Table table, DataOptions options, List<ValueColumn> periods)
    {
        var unit = options.Unit is not null ? table.Required(options.Unit, "--unit") : PublishersUnit(table, []);
        if (unit < 0)
        {
            var sample = table.Sample;
            var indicators = Headers.Among(table.Names, Headers.Indicators).Append(options.Indicator is null ? -1 : table.IndexOf(options.Indicator));
            unit = Enumerable.Range(0, periods[0].Column).Except(indicators).FirstOrDefault(j => sample[j].Count > 0, -1);
        }

        return new Arrangement(TableLayout.PeriodsAcross, unit, -1, [.. periods]);
    }

    /// <summary>To a publisher, "unit" is the unit of measure, so any other usual name comes first.</summary>
    private static int PublishersUnit(Table table, int[] taken) =>
        table.DeclaredKeys.Unit is { } declared
            ? table.IndexOf(declared)
            : Headers.Among(table.Names, [.. Headers.Units[1..], "area", "unit"]).Except(taken).FirstOrDefault(-1);
}
