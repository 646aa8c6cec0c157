namespace CointCluster.Data;

/// <summary>What to do when some units lack some periods.</summary>
public enum Balance
{
    /// <summary>Take the balanced block with the most observations, and warn of what is left out.</summary>
    /// <remarks>It passes over a block that is too short. The library judges that by the default estimate, as it reads before it has options.</remarks>
    Auto,

    /// <summary>Refuse.</summary>
    Strict,

    /// <summary>Keep every unit on its own periods.</summary>
    All,
}

/// <summary>The character between a number's whole part and its fraction.</summary>
public enum DecimalMark
{
    /// <summary>Whichever the file's numbers prove; refuse if they prove neither.</summary>
    Auto,

    /// <summary>As in 1,234.5.</summary>
    Point,

    /// <summary>As in 1.234,5.</summary>
    Comma,
}

/// <summary>How a table is laid out.</summary>
public enum TableLayout
{
    /// <summary>As its header and first rows show.</summary>
    Auto,

    /// <summary>A row for each unit and period, and a column for each variable.</summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1720", Justification = "The field's own word for it.")]
    Long,

    /// <summary>A column for each period.</summary>
    PeriodsAcross,

    /// <summary>A column for each unit.</summary>
    UnitsAcross,

    /// <summary>One column of values, and others that say of what.</summary>
    Pairs,
}

/// <summary>How dates are written, where that is open.</summary>
public enum DateStyle
{
    /// <summary>As the column proves; refuse if it proves nothing.</summary>
    Auto,

    /// <summary>As in 31/1/1990.</summary>
    DayFirst,

    /// <summary>As in 1/31/1990.</summary>
    MonthFirst,

    /// <summary>As a spreadsheet's day numbers: 32904 is 31 January 1990.</summary>
    Excel,
}

/// <summary>The kinds of period that publishers mix in one file.</summary>
public enum PeriodKind
{
    /// <summary>As in 1990.</summary>
    Annual,

    /// <summary>As in 1990Q1.</summary>
    Quarterly,

    /// <summary>As in 1990-01.</summary>
    Monthly,

    /// <summary>As in 1990-01-31.</summary>
    Daily,
}
