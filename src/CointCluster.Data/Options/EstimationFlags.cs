namespace CointCluster.Data.Options;

/// <summary>The options that define an estimate, whether it is run once, queued or tracked.</summary>
internal sealed class EstimationFlags(OptionSet options)
{
    private readonly Flag<string> _formula = options.Required(
        "--model", "FORMULA", "Required, as in \"log(y) ~ x + lag(z, 1) + I(a / b)\".", "Give a formula, such as --model \"y ~ x\".");

    private readonly DataFlags _data = new(options);
    private readonly Flag<Method?> _method = options.Choice<Method>("--method", "The estimator. Default dsur.", Wording.Name);
    private readonly ModelFlags _model = new(options, "auto");
    private readonly Flag<double[]?> _null = options.Numbers("--null", "V,...", "The slopes under test, one for each regressor. Default 0.");
    private readonly Flag<string?> _restrict = options.Text("--restrict", "TEXT", "Linear restrictions to test jointly.");
    private readonly Flag<int?> _bootstrap = options.Count("--bootstrap", "Bootstrap draws. Default 999 up to 50,000 observations, else 0.");
    private readonly Flag<double?> _level = options.Value<double>(
        new("--level", "P", "The coverage of intervals. Default 0.95.", ValueKinds.Real), "a number between 0 and 1", Flags.Real);

    public (string Formula, DataOptions Data, EstimationOptions Options) Read(Arguments arguments)
    {
        var (formula, data) = (_formula(arguments), _data.Read(arguments));
        var estimation = new EstimationOptions
        {
            Method = _method(arguments) ?? default,
            Null = _null(arguments),
            Restrict = _restrict(arguments),
            Bootstrap = _bootstrap(arguments),
        };
        return (formula, data, _model.Apply(estimation with { Level = _level(arguments) ?? estimation.Level }, arguments));
    }
}
