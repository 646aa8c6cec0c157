namespace CointCluster.Data;

/// <summary>How to read files, and which part of them makes the panel.</summary>
public sealed record DataOptions
{
    /// <summary>The options that a <see cref="PanelOrigin"/> or a panel's labels record in members of their own.</summary>
    private static readonly string[] RecordedApart =
    [
        nameof(Unit), nameof(Time), nameof(Units), nameof(ExcludeUnits), nameof(From), nameof(To), nameof(Where), nameof(Deterministic), nameof(Stationary),
        nameof(System), nameof(Balance), nameof(DecimalMark),
    ];

    /// <summary>The column that names the units. Unset: one with a usual name; if there is none, the file is one series.</summary>
    [Option("--unit COL", Topic.File, "The column of units. Default: one with a usual name, if any.")]
    public string? Unit { get; init; }

    /// <summary>The column that names the periods. Unset: one with a usual name; a single series may do without.</summary>
    [Option("--time COL", Topic.File, "The column of periods. Default: one with a usual name.")]
    public string? Time { get; init; }

    /// <summary>The units to keep; empty for all.</summary>
    [Option("--units A,B", Topic.Sample, "Keep only these units.", Syntax.UnitNames)]
    public IReadOnlyList<string> Units { get; init; } = [];

    /// <summary>Units to leave out.</summary>
    [Option("--exclude-units A,B", Topic.Sample, "Leave these units out.", Syntax.UnitNames)]
    public IReadOnlyList<string> ExcludeUnits { get; init; } = [];

    /// <summary>The first period to read, before any lead or lag is taken.</summary>
    [Option("--from PERIOD", Topic.Sample, "The first period to read, such as 1990 or 1990Q1.", Syntax.TextOrWhole)]
    public string? From { get; init; }

    /// <summary>The last period to read.</summary>
    [Option("--to PERIOD", Topic.Sample, "The last period to read.", Syntax.TextOrWhole)]
    public string? To { get; init; }

    /// <summary>Row filters, each as <c>COLUMN=VALUE</c>. A row must match one value for each column named.</summary>
    [Option("--where COL=VALUE", Topic.Sample, "Keep only matching rows; may be repeated.")]
    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>Columns that enter the model without leads or lags; also <c>step(2008Q4)</c> and <c>pulse(2020Q2)</c>.</summary>
    [Option("--deterministic COL,...", Topic.Terms, "Dummies, which get no leads or lags: columns, or as in step(2008Q4),pulse(2020Q2).", Syntax.Names)]
    public IReadOnlyList<string> Deterministic { get; init; } = [];

    /// <summary>Stationary regressors, as terms. They stay outside the long-run relation, whether or not the formula names them.</summary>
    [Option("--stationary TERM,...", Topic.Terms, "Stationary regressors, outside the long-run relation.")]
    public IReadOnlyList<string> Stationary { get; init; } = [];

    /// <summary>For the 2SLS methods: all variables of the structural VAR, as terms.</summary>
    [Option("--system TERM,...", Topic.Terms, "For the 2SLS methods: all variables of the structural VAR.")]
    public IReadOnlyList<string> System { get; init; } = [];

    /// <summary>What to do about missing observations.</summary>
    [Option("--balance", Topic.Sample, "On missing data: the largest balanced block, a refusal, or every observation.")]
    public Balance Balance { get; init; }

    /// <summary>How numbers are written.</summary>
    [Option("--decimal", Topic.File, "The decimal mark, if the file leaves it open.")]
    public DecimalMark DecimalMark { get; init; }

    /// <summary>The sheet of a workbook or the entry of an archive, by name or by number from 1. Unset: all that hold data.</summary>
    [Option("--sheet NAME", Topic.File, "The sheet of a workbook, or the entry of a zip. Default: all that hold data.", Syntax.TextOrWhole)]
    public string? Sheet { get; init; }

    /// <summary>The rows that head the table, as in <c>4</c> or <c>4-6</c>, counted from 1 in the file or sheet. Unset: found from the content.</summary>
    [Option("--header-rows A[-B]", Topic.File, "The rows that head the table, if they are not found.", Syntax.TextOrWhole)]
    public string? HeaderRows { get; init; }

    /// <summary>The cells that hold the table with its header, as in <c>B4:K60</c>, <c>4:60</c> or <c>B:K</c>. Unset: all.</summary>
    [Option("--range CELLS", Topic.File, "Where the table lies with its header, as in B4:K60 or 4:60.")]
    public string? Range { get; init; }

    /// <summary>How the tables are laid out.</summary>
    [Option("--layout", Topic.File, "The table's shape, if it leaves that open.")]
    public TableLayout Layout { get; init; }

    /// <summary>The column whose cells name the variables, where a table has one. Unset: one with a usual name.</summary>
    [Option("--indicator COL", Topic.File, "The column that names the variables. Default: one with a usual name.")]
    public string? Indicator { get; init; }

    /// <summary>How dates are written.</summary>
    [Option("--dates", Topic.File, "How dates are written, if the file leaves it open.")]
    public DateStyle Dates { get; init; }

    /// <summary>The kind of period to keep, in a file that mixes them.</summary>
    [Option("--frequency", Topic.Sample, "Keep only this kind of period.")]
    public PeriodKind? Frequency { get; init; }

    /// <summary>The encoding of text that marks none, as in <c>windows-1250</c>. Unset: UTF-8 if it is that, else Windows-1252.</summary>
    [Option("--encoding NAME", Topic.File, "The code page of text that is not Unicode. Default windows-1252.")]
    public string? Encoding { get; init; }

    /// <summary>Whether to keep the publishers' groups of countries, such as World.</summary>
    [Option("--aggregates", Topic.Sample, "Keep groups of countries, such as World.")]
    public bool Aggregates { get; init; }

    /// <summary>Refuses the options on reading files, for a stored panel, whose files were read when they were appended.</summary>
    internal void RefuseFileOptions()
    {
        var given = DeclaredOption.GivenIn(this).Where(option => option.Property.Name is not (nameof(Unit) or nameof(Time)));
        if (given.FirstOrDefault(option => option.Declaration.Topic == Topic.File) is { } option)
            throw new InvalidInputException($"`{option.Flag}` says how to read a file, and not a stored panel. Give it to `append`.");
    }

    /// <summary>The given options that make a panel's <see cref="PanelOrigin.FileOptions"/>, by their names in JSON.</summary>
    internal Dictionary<string, string> FileChoices() => DeclaredOption.GivenIn(this)
        .ExceptBy(RecordedApart, option => option.Property.Name)
        .ToDictionary(option => option.Field, option => Wording.Value(option.Get(this)));
}
