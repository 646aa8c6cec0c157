namespace CointCluster.Data;

/// <summary>What to do when some units lack some periods.</summary>
public enum Balance
{
    /// <summary>Take the balanced panel with the most observations, and warn of what is left out.</summary>
    /// <remarks>It passes over a block that is too short. The library judges that by the default estimate, as it reads before it has options.</remarks>
    Auto,

    /// <summary>Refuse data in which any unit lacks a period.</summary>
    Strict,

    /// <summary>Keep every unit on its own periods.</summary>
    All,
}

/// <summary>The character between a number's whole part and its fraction.</summary>
public enum DecimalMark
{
    /// <summary>Use whichever mark the file's numbers prove; refuse if they prove neither.</summary>
    Auto,

    /// <summary>A decimal point, as in 1,234.5.</summary>
    Point,

    /// <summary>A decimal comma, as in 1.234,5.</summary>
    Comma,
}

/// <summary>How a table is laid out.</summary>
public enum TableLayout
{
    /// <summary>Take the layout that the table's header and first rows show.</summary>
    Auto,

    /// <summary>A row for each unit and period, and a column for each variable.</summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1720", Justification = "The field's own word for it.")]
    Long,

    /// <summary>A column for each period.</summary>
    PeriodsAcross,

    /// <summary>A column for each unit.</summary>
    UnitsAcross,

    /// <summary>One column of values, and others that say which variable, unit and period each value belongs to.</summary>
    Pairs,
}

/// <summary>How dates are written, where that is open.</summary>
public enum DateStyle
{
    /// <summary>Take the style that the column of dates proves; refuse if it proves none.</summary>
    Auto,

    /// <summary>The day before the month, as in 31/1/1990.</summary>
    DayFirst,

    /// <summary>The month before the day, as in 1/31/1990.</summary>
    MonthFirst,

    /// <summary>A spreadsheet's day numbers: 32904 is 31 January 1990.</summary>
    Excel,
}

/// <summary>The kinds of period that publishers mix in one file.</summary>
public enum PeriodKind
{
    /// <summary>Years, as in 1990.</summary>
    Annual,

    /// <summary>Quarters, as in 1990Q1.</summary>
    Quarterly,

    /// <summary>Months, as in 1990-01.</summary>
    Monthly,

    /// <summary>Days, as in 1990-01-31.</summary>
    Daily,
}
