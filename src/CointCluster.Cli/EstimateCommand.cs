using System.CommandLine;
using CointCluster.Client;
using CointCluster.Data;
using CointCluster.Data.Csv;
using CointCluster.Reports;

namespace CointCluster.Cli;

internal sealed class EstimateCommand : ToolCommand
{
    private readonly Argument<string[]> _files = new("FILE") { Description = "Long CSV: a row for each unit and period. Several are joined; - is standard input." };
    private readonly Flag<string?> _model, _unit, _time, _from, _to, _restrict;
    private readonly Flag<string[]> _units, _excludeUnits, _where, _deterministic;
    private readonly Flag<Balance?> _balance;
    private readonly Flag<DecimalMark?> _decimal;
    private readonly Flag<Method?> _method;
    private readonly Flag<double[]?> _null;
    private readonly Flag<int?> _bootstrap;
    private readonly Flag<double?> _level;
    private readonly ModelFlags _modelFlags;
    private readonly OutputFlags _output;

    public EstimateCommand()
        : base(
            "estimate",
            "Estimate a cointegrating regression on a panel, and test its slopes.",
            "estimate parity.csv --model \"ls ~ ld\" --null 1",
            "estimate parity.csv --model \"ls ~ ld\" --method rdsur --leads 2 --lags 2 --format json",
            "estimate parity.csv --model \"ls ~ ld\" --units AUS,AUT,BEL --restrict \"AUS.ld = AUT.ld, BEL.ld = 1\"",
            "estimate pwt.csv --model \"log(rconna) ~ log(rgdpna)\" --unit isocode --time year --from 1960 --to 2019")
    {
        Add(_files);
        _model = this.Text("--model", "FORMULA", "Required, as in \"log(y) ~ x + lag(z, 1) + I(a / b)\".");
        _unit = this.Text("--unit", "COL", "The column of units. Default: one with a usual name, if any.");
        _time = this.Text("--time", "COL", "The column of periods, likewise.");
        _units = this.UnitNames("--units", "Keep only these units.");
        _excludeUnits = this.UnitNames("--exclude-units", "Leave these units out.");
        _from = this.Text("--from", "PERIOD", "The first period to read, such as 1990 or 1990Q1.");
        _to = this.Text("--to", "PERIOD", "The last period to read.");
        _where = this.Repeated("--where", "COL=VALUE", "Keep only matching rows; may be repeated.");
        _balance = this.Choice<Balance>("--balance", "On missing data: take the largest balanced block (default), or refuse.", value => value.ToString().ToLowerInvariant());
        _decimal = this.Choice<DecimalMark>("--decimal", "The decimal mark, if the file leaves it open.", value => value.ToString().ToLowerInvariant());
        _method = this.Choice<Method>("--method", "The estimator. Default dsur.", Wording.Name);
        _deterministic = this.Names("--deterministic", "COL,...", "Columns that get no leads or lags, such as dummies.");
        _modelFlags = new ModelFlags(this, "auto");
        _null = this.Numbers("--null", "V,...", "The slopes under test, one for each regressor. Default 0.");
        _restrict = this.Text("--restrict", "TEXT", "Linear restrictions to test jointly.");
        _bootstrap = this.Count("--bootstrap", "Bootstrap draws. Default 999 up to 50,000 observations, else 0.");
        _level = this.Value<double>("--level", "P", "The coverage of intervals. Default 0.95.", "a number between 0 and 1", Flags.Real);
        _output = new OutputFlags(this);
    }

    public override async Task RunAsync(ParseResult arguments, Terminal terminal, Func<Task<CointClusterClient>> connect, CancellationToken cancellation)
    {
        var files = arguments.GetValue(_files) ?? [];
        if (Array.Find(files, file => file is ['-', _, ..] && !File.Exists(file)) is { } unknown)
            throw new InvalidInputException($"`estimate` has no option `{unknown}`. See `cointcluster estimate --help`.");
        var model = _model(arguments) ?? throw new InvalidInputException("`--model` is missing. Give a formula, such as --model \"y ~ x\".");
        var (data, options) = (ReadData(arguments), ReadOptions(arguments));
        var (destination, format, allUnits) = _output.Read(arguments, files);

        var client = connect();
        var sources = files.Select(file => file == "-" ? TextSource.FromStream("standard input", terminal.OpenInput()) : TextSource.FromFile(file));
        var panel = await Task.Run(() => PanelFile.Assemble(sources, model, data), cancellation).WaitAsync(cancellation);

        // What was left out of the sample may be why the estimate is then refused, so it is said first.
        terminal.Warn(panel.Origin.Warnings);
        var result = await ProgressBar.Around(
            terminal, "Bootstrap", async report => await (await client).EstimateAsync(panel, options, new Relay(report), cancellation));
        destination.Write(terminal, output => Report.WriteEstimate(result, output, format, allUnits));
        terminal.Warn(result.Warnings.Skip(panel.Origin.Warnings.Count));
    }

    private DataOptions ReadData(ParseResult arguments) => new()
    {
        Unit = _unit(arguments),
        Time = _time(arguments),
        Units = _units(arguments),
        ExcludeUnits = _excludeUnits(arguments),
        From = _from(arguments),
        To = _to(arguments),
        Where = _where(arguments),
        Deterministic = _deterministic(arguments),
        Balance = _balance(arguments) ?? default,
        DecimalMark = _decimal(arguments) ?? default,
    };

    private EstimationOptions ReadOptions(ParseResult arguments)
    {
        var options = new EstimationOptions
        {
            Method = _method(arguments) ?? default,
            Null = _null(arguments),
            Restrict = _restrict(arguments),
            Bootstrap = _bootstrap(arguments),
        };
        return _modelFlags.Apply(options with { Level = _level(arguments) ?? options.Level }, arguments);
    }
}
