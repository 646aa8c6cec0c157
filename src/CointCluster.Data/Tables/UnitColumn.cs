namespace CointCluster.Data.Tables;

/// <summary>Finds a table's column of units. A usual name suggests one, and its cells must bear that out.</summary>
internal sealed class UnitColumn(Table table)
{
    /// <param name="usual">The names to try, in order.</param>
    /// <param name="taken">Columns that are something else.</param>
    /// <returns>-1 if there is none.</returns>
    public int Find(string[] usual, int[] taken)
    {
        if (table.DeclaredKeys.Unit is { } declared && Array.IndexOf(table.Names, declared) is >= 0 and var known && !taken.Contains(known))
            return known;
        var named = Headers.Among(table.Names, usual).Except(taken).FirstOrDefault(j => !IsMeasurement(j), -1);

        // Only their names tell which numbers stand for regions.
        return named >= 0 && table.IsFreeForm && table.Sample[named].TrueForAll(Cell.IsNumber)
            && OfCountries(taken).FirstOrDefault(column => Aggregates.Among(column.Value, fromPublisher: false).Count > 0) is { Value: not null } spelled
            ? spelled.Key
            : named;
    }

    /// <summary>The column of units where no name is usual: the one column of countries, if the periods come again for each. Otherwise -1.</summary>
    public int FindUnnamed(int time)
    {
        if (time < 0 || table.Headings is not null || OfCountries([time]).Where(column => column.Value.Count > 1).ToList() is not [var only])
            return -1;
        var periods = new TimeColumn(table, time);
        HashSet<string> seen = [];
        using var row = table.Open();
        while (row.MoveNext())
        {
            if (periods.Read(row) is { IsEmpty: false } period && !seen.Add(period.ToString()))
                return only.Key;
        }

        return -1;
    }

    /// <summary>The columns of text that hold countries, with their distinct cells. One that holds several comes before one that is constant.</summary>
    public IEnumerable<KeyValuePair<int, HashSet<string>>> OfCountries(int[] taken) =>
        table.Survey(Enumerable.Range(0, table.Names.Length).Except(taken).Where(j => table.Sample[j].Exists(Cell.IsText)))
            .Where(column => Countries.Fill(column.Value))
            .OrderBy(column => column.Value.Count < 2);

    private bool HoldsValues(int column) => !table.Sample[column].Exists(Cell.IsText) && !Headers.Times.Contains(Headers.Plain(table.Names[column]));

    /// <summary>
    /// Whether a column with a key's name holds values, as Indonesia's ID may: one with fractions, or among other countries' columns of numbers.
    /// </summary>
    private bool IsMeasurement(int column)
    {
        var cells = table.Sample[column];
        if (2 * cells.Count(Cell.IsText) > cells.Count)
            return false;
        var hasFractions = cells.Exists(cell => NumberReader.TryAny(cell, out var number) && double.IsFinite(number) && !double.IsInteger(number));
        var isCountry = Countries.IsKnown(table.Names[column]) && Countries.Dominate([.. table.Names.Where((_, j) => HoldsValues(j))]);
        return isCountry || (hasFractions && cells.Distinct().Count() * 2 > cells.Count);
    }
}
