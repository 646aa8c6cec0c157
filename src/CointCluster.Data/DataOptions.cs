namespace CointCluster.Data;

/// <summary>How to read files, and which part of them makes the panel.</summary>
public sealed record DataOptions
{
    /// <summary>The column that names the units. Unset: one with a usual name; if there is none, the file is one series.</summary>
    public string? Unit { get; init; }

    /// <summary>The column that names the periods. Unset: one with a usual name; a single series may do without.</summary>
    public string? Time { get; init; }

    /// <summary>The units to keep; empty for all.</summary>
    public IReadOnlyList<string> Units { get; init; } = [];

    /// <summary>Units to leave out.</summary>
    public IReadOnlyList<string> ExcludeUnits { get; init; } = [];

    /// <summary>The first period to read, before any lead or lag is taken.</summary>
    public string? From { get; init; }

    /// <summary>The last period to read.</summary>
    public string? To { get; init; }

    /// <summary>Row filters, each as <c>COLUMN=VALUE</c>. A row must match one value for each column named.</summary>
    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>Columns that enter the model without leads or lags; also <c>step(2008Q4)</c> and <c>pulse(2020Q2)</c>.</summary>
    public IReadOnlyList<string> Deterministic { get; init; } = [];

    /// <summary>Stationary regressors, as terms. They stay outside the long-run relation, whether or not the formula names them.</summary>
    public IReadOnlyList<string> Stationary { get; init; } = [];

    /// <summary>For the 2SLS methods: all variables of the structural VAR, as terms.</summary>
    public IReadOnlyList<string> System { get; init; } = [];

    /// <summary>What to do about missing observations.</summary>
    public Balance Balance { get; init; }

    /// <summary>How numbers are written.</summary>
    public DecimalMark DecimalMark { get; init; }

    /// <summary>The sheet of a workbook or the entry of an archive, by name or by number from 1. Unset: all that hold data.</summary>
    public string? Sheet { get; init; }

    /// <summary>The rows that head the table, as in <c>4</c> or <c>4-6</c>, counted from 1 in the file or sheet. Unset: found from the content.</summary>
    public string? HeaderRows { get; init; }

    /// <summary>The cells that hold the table with its header, as in <c>B4:K60</c>, <c>4:60</c> or <c>B:K</c>. Unset: all.</summary>
    public string? Range { get; init; }

    /// <summary>How the tables are laid out.</summary>
    public TableLayout Layout { get; init; }

    /// <summary>The column whose cells name the variables, where a table has one. Unset: one with a usual name.</summary>
    public string? Indicator { get; init; }

    /// <summary>How dates are written.</summary>
    public DateStyle Dates { get; init; }

    /// <summary>The kind of period to keep, in a file that mixes them.</summary>
    public PeriodKind? Frequency { get; init; }

    /// <summary>The encoding of text that marks none, as in <c>windows-1250</c>. Unset: UTF-8 if it is that, else Windows-1252.</summary>
    public string? Encoding { get; init; }

    /// <summary>Whether to keep the publishers' groups of countries, such as World.</summary>
    public bool Aggregates { get; init; }

    /// <summary>For a stored panel, whose files were read when they were appended.</summary>
    internal void RefuseFileOptions()
    {
        if ((DecimalMark != default ? "decimal" : FileChoices().Keys.FirstOrDefault(name => name is not ("frequency" or "aggregates"))) is { } option)
            throw new InvalidInputException($"`--{option.Replace('_', '-')}` says how to read a file, and not a stored panel. Give it to `append`.");
    }

    /// <summary>The options on reading files that are not at their defaults, by their names in JSON.</summary>
    internal Dictionary<string, string> FileChoices() => (
        from choice in new (string Name, string? Value)[]
        {
            ("sheet", Sheet),
            ("header_rows", HeaderRows),
            ("range", Range),
            ("layout", Layout == default ? null : Layout.Name()),
            ("indicator", Indicator),
            ("dates", Dates == default ? null : Wording.Hyphenated(Dates)),
            ("frequency", Frequency is { } kind ? Wording.Lower(kind) : null), ("encoding", Encoding), ("aggregates", Aggregates ? "true" : null),
        }
        where choice.Value is not null
        select choice).ToDictionary(choice => choice.Name, choice => choice.Value ?? "");
}
