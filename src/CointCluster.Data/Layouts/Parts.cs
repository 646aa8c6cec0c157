using CointCluster.Data.Formats;
using CointCluster.Data.Tables;

namespace CointCluster.Data.Layouts;

/// <summary>A file's tables: its only one, a workbook's sheets, or an archive's entries. Only the tables that hold data are read.</summary>
internal sealed record Parts(Source Source, List<Table> Tables)
{
    /// <summary>The values of <c>--unit</c> that say, where no column has the name, that each sheet, or each file, holds the unit of its name.</summary>
    public const string BySheet = "sheet", ByFile = "file";

    private const int NumbersOfNote = 40;

    public static void CheckSheet(List<Parts> files, string? sheet)
    {
        if (sheet is null || files.Exists(file => file.Named(sheet) is not null))
            return;
        var tables = files.SelectMany(file => file.Tables).Where(table => table.Part is not null).ToList();
        var remedy = tables.Count == 0 ? "no file has sheets. Remove it" : $"the sheets are {Names(tables, 30)}. Use one of those";
        throw new InvalidInputException($"`--sheet` names '{sheet}', but {remedy}.");
    }

    public List<Table> Choose(DataOptions options, IReadOnlyCollection<string> wanted, List<string> warnings)
    {
        var used = options.Sheet is not null && Named(options.Sheet) is { } sheet ? [sheet]
            : Tables.Count == 1 ? Tables
            : Tables.FindAll(table => HoldsData(table, options, wanted));
        ModelOptions.Require(used.Count > 0, $"No part of {Source.Name} plainly holds the data. Choose among {Names(Tables, 10)} with `--sheet`.");
        ModelOptions.Require(
            used.Count == 1 || Source.Variable is null,
            $"{Source.Name} holds several tables, and '{Source.Variable}' can name only one. Choose among {Names(used, 10)} with `--sheet`.");
        warnings.AddRange(
            from table in Tables.Except(used)
            where options.Sheet is null && table.Sample.Sum(Numbers) >= NumbersOfNote
            select $"{table.Name} holds numbers but no plain periods, and was passed over. To read it, name it with `--sheet`.");
        return used;
    }

    /// <summary>The advice for a failure in one of several tables; null if there is no choice to make.</summary>
    public string? Advice(DataOptions options) =>
        Tables.Count > 1 && options.Sheet is null ? $"The file has {Names(Tables, 10)}. To read one alone, name it with `--sheet`." : null;

    /// <summary>The unit that a table is named after, if the user says so, or if sheets with no column of units are named after countries.</summary>
    public (string Key, string Name)? UnitOf(Table table, DataOptions options)
    {
        if (options.Unit is { } asked && table.Has(asked))
            return null;
        if (options.Unit == ByFile)
            return (ByFile, Path.GetFileNameWithoutExtension(table.IsSheet ? Source.Name : table.Part ?? Source.Name));
        var plainly = options is { Unit: null, Layout: TableLayout.Auto or TableLayout.Long }
            && Countries.Dominate(Tables.ConvertAll(sheet => sheet.Part?.Trim() ?? ""))
            && Headers.PeriodColumns(table.Names).Count == 0
            && !Headers.Among(table.Names, Headers.Units).Any();
        return table is { IsSheet: true, Part: { } name } && (options.Unit == BySheet || plainly) ? (BySheet, name.Trim()) : null;
    }

    /// <summary>
    /// Whether a table holds one variable. That is true of a file that the user names, a sheet that the model names, and each of several sheets with the same
    /// columns.
    /// </summary>
    public bool HoldsOneVariable(Table table, IReadOnlyCollection<string> wanted)
    {
        bool IsAlike(Table other) => other != table && 2 * other.Names.Intersect(table.Names, StringComparer.OrdinalIgnoreCase).Count() > table.Names.Length;
        return Source.Variable is not null
            || (table.IsSheet && !wanted.Any(table.Has) && (wanted.Contains(table.Part, StringComparer.OrdinalIgnoreCase) || Tables.Exists(IsAlike)));
    }

    private static string Names(List<Table> tables, int most) => Wording.List(tables.Select(table => $"'{table.Part}'"), most);

    private static int Numbers(List<string> cells) => cells.Count(cell => NumberReader.TryAny(cell, out _));

    /// <summary>Whether a table is one of observations, and not a title page or a list of codes.</summary>
    private static bool HoldsData(Table table, DataOptions options, IReadOnlyCollection<string> wanted)
    {
        if (table.Names.Length < 2 || table.Sample.All(cells => cells.Count == 0))
            return false;
        if (table.Headings is not null || (wanted.Count > 0 && wanted.All(table.Has)))
            return true;

        // In a list of notes, a base year can pass for a period, with more years below it.
        if (Headers.PeriodColumns(table.Names) is { Count: > 0 } periods)
            return periods.Count > 2 || periods.Exists(period => table.Sample[period.Column].Exists(cell => Cell.IsNumber(cell) && !Cell.IsPeriod(cell)));
        var time = table.Keys(options with { Unit = null, Time = options.Time is { } name && table.Has(name) ? name : null }, []).Time;
        return time >= 0 && 2 * table.Sample[time].Count(cell => cell.Any(char.IsAsciiDigit)) > table.Sample[time].Count
            && table.Sample.Where((_, j) => j != time).Any(cells => 2 * Numbers(cells) > cells.Count);
    }

    /// <summary>The table that the user chose: by name, or by number from 1.</summary>
    private Table? Named(string sheet) => Tables.Find(table => table.Part?.Trim().Equals(sheet, StringComparison.OrdinalIgnoreCase) == true)
        ?? (int.TryParse(sheet, out var number) && Tables[0].Part is not null ? Tables.ElementAtOrDefault(number - 1) : null);
}
