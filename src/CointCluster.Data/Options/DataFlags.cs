namespace CointCluster.Data.Options;

/// <summary>The options that say how to read data, and which part of them.</summary>
/// <param name="options">The set to add them to.</param>
/// <param name="forModel">Whether the data are to make a panel for a model.</param>
/// <param name="balance">What to do about missing data, unless the user says.</param>
internal sealed class DataFlags(OptionSet options, bool forModel = true, Balance balance = Balance.Auto)
{
    private const ValueKinds Period = ValueKinds.Text | ValueKinds.Whole;

    private readonly Flag<string?> _unit = options.Text("--unit", "COL", "The column of units. Default: one with a usual name, if any.");
    private readonly Flag<string?> _time = options.Text("--time", "COL", "The column of periods, likewise.");
    private readonly Flag<string[]> _units = options.UnitNames("--units", "Keep only these units.");
    private readonly Flag<string[]> _excludeUnits = options.UnitNames("--exclude-units", "Leave these units out.");
    private readonly Flag<string?> _from = options.Text("--from", "PERIOD", "The first period to read, such as 1990 or 1990Q1.", Period);
    private readonly Flag<string?> _to = options.Text("--to", "PERIOD", "The last period to read.", Period);
    private readonly Flag<string[]> _where = options.Repeated("--where", "COL=VALUE", "Keep only matching rows; may be repeated.");
    private readonly Flag<DecimalMark?> _decimal = options.Choice<DecimalMark>("--decimal", "The decimal mark, if the file leaves it open.");
    private readonly Flag<string?> _sheet =
        options.Text("--sheet", "NAME", "The sheet of a workbook, or the entry of a zip. Default: all that hold data.", Period);
    private readonly Flag<string?> _headerRows = options.Text("--header-rows", "A[-B]", "The rows that head the table, if they are not found.", Period);
    private readonly Flag<string?> _range = options.Text("--range", "CELLS", "Where the table lies with its header, as in B4:K60 or 4:60.");
    private readonly Flag<TableLayout?> _layout = options.Choice<TableLayout>("--layout", "The table's shape, if it leaves that open.", Wording.Hyphenated);
    private readonly Flag<string?> _indicator = options.Text("--indicator", "COL", "The column that names the variables. Default: one with a usual name.");
    private readonly Flag<DateStyle?> _dates = options.Choice<DateStyle>("--dates", "How dates are written, if the file leaves it open.", Wording.Hyphenated);
    private readonly Flag<PeriodKind?> _frequency = options.Choice<PeriodKind>("--frequency", "Keep only this kind of period.");
    private readonly Flag<string?> _encoding = options.Text("--encoding", "NAME", "The code page of text that is not Unicode. Default windows-1252.");
    private readonly Flag<bool> _aggregates = options.Switch("--aggregates", "Keep groups of countries, such as World.");
    private readonly Flag<Balance?>? _balance =
        !forModel ? null : options.Choice<Balance>(
            "--balance", $"On missing data: the largest balanced block, a refusal, or every observation. Default {Wording.Lower(balance)}.");

    public DataOptions Read(Arguments arguments) => new()
    {
        Unit = _unit(arguments),
        Time = _time(arguments),
        Units = _units(arguments),
        ExcludeUnits = _excludeUnits(arguments),
        From = _from(arguments),
        To = _to(arguments),
        Where = _where(arguments),
        Balance = _balance?.Invoke(arguments) ?? balance,
        DecimalMark = _decimal(arguments) ?? default,
        Sheet = _sheet(arguments),
        HeaderRows = _headerRows(arguments),
        Range = _range(arguments),
        Layout = _layout(arguments) ?? default,
        Indicator = _indicator(arguments),
        Dates = _dates(arguments) ?? default,
        Frequency = _frequency(arguments),
        Encoding = _encoding(arguments),
        Aggregates = _aggregates(arguments),
    };
}
