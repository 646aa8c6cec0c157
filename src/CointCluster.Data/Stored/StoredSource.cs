using CointCluster.Data.Formulas;
using CointCluster.Data.Periods;
using CointCluster.Data.Shaping;

namespace CointCluster.Data.Stored;

/// <summary>One version of a stored panel, read for a model exactly as its <see cref="StoredRows"/> would be, but without making them.</summary>
/// <param name="outline">The names.</param>
/// <param name="surveys">Of each block of units.</param>
/// <param name="model">The formula.</param>
/// <param name="options">Which part to read.</param>
/// <param name="fetch">Gives the blocks with the model's variables, in the order of the surveys.</param>
internal class StoredSource(PanelOutline outline, BlockSurvey[] surveys, string model, DataOptions options, Func<StoredUnits[]> fetch) : IUnitSource
{
    private readonly int[] _periods = [.. surveys.SelectMany(survey => survey.Periods).Distinct()];
    private readonly int[] _variables = Array.ConvertAll(FormulaParser.Parse(model, options).Columns, outline.VariableNumber);

    public string? UnitColumn => outline.UnitColumn;

    public string? TimeColumn => outline.TimeColumn;

    public IReadOnlyList<string> Warnings => [];

    /// <summary>The units that have a row, in the order of their names.</summary>
    protected int[] Units => field ??= Sorted([.. surveys.SelectMany(survey => survey.Units)]);

    /// <summary>For each unit of the outline that has a row, its block.</summary>
    protected int[] BlockOf => field ??= Blocks();

    /// <summary>The assembler of a model's panel. Options that choose rows or keys, and anything to refuse, are left to the reader of rows.</summary>
    /// <param name="name">What messages call the panel.</param>
    public PanelAssembler Assembler(string name)
    {
        var formula = FormulaParser.Parse(model, options);
        var isPlain = options is { Unit: null, Time: null, Frequency: null, Where.Count: 0, Units.Count: 0, ExcludeUnits.Count: 0 };
        if (isPlain && _periods.Length > 0 && _variables.Length > 0 && !_variables.Contains(-1))
            return new PanelAssembler(this, formula, options);
        return StoredRows.Export(outline, fetch(), outline.VariablesFor(ObservationTable.HeaderNames(formula.Columns, options))).For(name, model, options);
    }

    public Period[] Periods(DateStyle style) => PeriodColumn.Parse(Array.ConvertAll(_periods, t => outline.Periods[t]), style, _ => "The panel");

    public IEnumerable<int> PeriodsWithValues()
    {
        var withValues = surveys.SelectMany(survey => survey.PeriodsWithValues).ToHashSet();
        return Enumerable.Range(0, _periods.Length).Where(place => withValues.Contains(_periods[place]));
    }

    public virtual List<UnitSeries> Evaluate(Formula formula, Timeline timeline)
    {
        var blocks = fetch();
        var blockOf = BlockOf;
        return Reading(timeline, Units).Evaluate(unit => blocks[blockOf[unit]]).Result();
    }

    public virtual IHeldSeries? Hold(Selection selection, Timeline timeline) => null;

    protected BlockReading Reading(Timeline timeline, int[] units)
    {
        var slots = new int[outline.Periods.Length];
        Array.Fill(slots, -1);
        foreach (var (place, period) in _periods.Index())
            slots[period] = timeline.Slots[place];
        return new BlockReading(model, options, _variables, timeline with { Slots = slots }, units, Array.ConvertAll(units, unit => outline.Units[unit]));
    }

    private int[] Sorted(int[] units) => [.. PanelAssembler.SortedOrder(Array.ConvertAll(units, unit => outline.Units[unit])).Select(place => units[place])];

    private int[] Blocks()
    {
        var blocks = new int[outline.Units.Length];
        foreach (var (block, survey) in surveys.Index())
            Array.ForEach(survey.Units, unit => blocks[unit] = block);
        return blocks;
    }
}
