namespace CointCluster.Data.Options;

/// <summary>The options that define an estimate, whether it is run once, queued or tracked.</summary>
internal sealed class EstimationFlags(OptionSet options)
{
    private readonly Flag<string> _formula = options.Formula();
    private readonly DataFlags _data = new(options);
    private readonly Flag<string[]> _deterministic = options.Deterministic();
    private readonly Flag<string[]> _stationary = options.Stationary();
    private readonly Flag<bool> _seasonal = options.Seasonal();
    private readonly Flag<string[]> _system = options.Repeated("--system", "TERM,...", "For the 2SLS methods: all variables of the structural VAR.");
    private readonly Flag<Method[]> _methods = options.Choices<Method>("--method", "The estimator, or several to compare. Default dsur.", Methods.Name);
    private readonly ModelFlags _model = new(options, "auto");
    private readonly Flag<double[]?> _null = options.Numbers("--null", "V,...", "The slopes under test, one for each regressor. Default 0.");
    private readonly Flag<string?> _restrict = options.Text("--restrict", "TEXT", "Linear restrictions to test jointly.");
    private readonly Flag<int?> _bootstrap = options.Count("--bootstrap", "Bootstrap draws. Default 999 up to 50,000 observations, 199 up to a million.");
    private readonly Flag<int?> _horizon = options.Count("--horizon", "For johansen: the last period of the impulse responses. Default 12.");
    private readonly Flag<int?> _rolling = options.Count("--rolling", "Also estimate on every window of this many periods.");
    private readonly Flag<bool> _recursive =
        options.Switch("--recursive", "Also estimate on growing samples, from a third of the data or from --rolling periods.");
    private readonly Flag<bool> _noChecks = options.Switch("--no-checks", "Do not check for cointegration, integrated regressors and equal slopes.");
    private readonly Flag<double?> _level = options.Value<double>(
        new("--level", "P", "The coverage of intervals. Default 0.95.", ValueKinds.Real), "a number between 0 and 1", Flags.Real);

    public (string Formula, DataOptions Data, EstimationOptions Options) Read(Arguments arguments) => ReadEach(arguments) is [var only] ? only
        : throw new InvalidInputException("`--method` names several methods, and a tracked model or a job has one. Make one for each.");

    /// <summary>One for each method named. An option that only some of them use is kept from the others.</summary>
    public List<(string Formula, DataOptions Data, EstimationOptions Options)> ReadEach(Arguments arguments)
    {
        var (formula, methods) = (_formula(arguments), _methods(arguments).DefaultIfEmpty().Distinct().ToArray());
        var data = _data.Read(arguments) with { Deterministic = _deterministic(arguments), Stationary = _stationary(arguments), System = _system(arguments) };
        var common = new EstimationOptions
        {
            Seasonal = _seasonal(arguments),
            Null = _null(arguments),
            Restrict = _restrict(arguments),
            Bootstrap = _bootstrap(arguments),
            Horizon = _horizon(arguments),
            Rolling = _rolling(arguments),
            Recursive = _recursive(arguments),
            Checks = !_noChecks(arguments),
        };
        var each = Array.ConvertAll(methods, method => _model.Apply(common with { Method = method, Level = _level(arguments) ?? common.Level }, arguments));
        var usedByNone = each.Select(options => UnusedOptions.Names(options, options.Method)).Aggregate((left, right) => [.. left.Intersect(right)]);
        static bool IsStructural(Method method) => method.Uses(Takes.StructuralVar);
        return [.. each.Select(options => (
            formula,
            IsStructural(options.Method) || !methods.Any(IsStructural) ? data : data with { System = [] },
            UnusedOptions.Clear(options, options.Method, usedByNone)))];
    }
}
