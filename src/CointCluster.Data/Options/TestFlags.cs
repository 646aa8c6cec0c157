namespace CointCluster.Data.Options;

/// <summary>The options that define a test.</summary>
internal sealed class TestFlags(OptionSet options)
{
    private readonly Flag<TestKind?> _kind = options.Choice<TestKind>("TEST", "The question.", Wording.Name);
    private readonly Flag<string?> _formula = options.Text("--model", "FORMULA", "The regression, as for estimate.");
    private readonly Flag<string[]> _variables = options.Repeated("--variables", "TERM,...", "In place of a model: terms, as in \"p, I(p - s - pstar)\".");
    private readonly DataFlags _data = new(options);
    private readonly Flag<string[]> _tests = options.Names("--tests", "NAME,...", "Report only these tests, such as adf,ips,zivot-andrews.");
    private readonly Flag<int?> _lags = options.CountOrAuto("--lags", "Lagged differences; for causality, lagged levels. Default auto; for dependence, none.");
    private readonly Flag<LagCriterion?> _criterion = options.Choice<LagCriterion>("--lag-criterion", "For Gregory-Hansen's automatic lags. Default bic.");
    private readonly Flag<int?> _leads = options.Count("--leads", "Leads of the differenced regressors in Westerlund's tests. Default 0.");
    private readonly Flag<int?> _bandwidth = options.CountOrAuto("--bandwidth", "Autocovariances in a long-run variance. Default: any given --lags, or auto.");
    private readonly Flag<Trend?> _trend = options.Trend();
    private readonly Flag<bool> _drift = options.Switch("--drift", "The series drift: allow for that.");
    private readonly Flag<string[]> _deterministic = options.Deterministic();
    private readonly Flag<string[]> _stationary = options.Stationary();
    private readonly Flag<bool> _seasonal = options.Seasonal();
    private readonly Flag<bool> _timeEffects = options.TimeEffects();
    private readonly Flag<CriticalValues?> _criticalValues =
        options.Choice<CriticalValues>("--critical-values", "Simulated with the lags and dummies, or tabulated without. Default: table only for given --lags.");
    private readonly Flag<int?> _bootstrap =
        options.Count("--bootstrap", "Draws for the panel tests. Default 999 up to 50,000 observations, 199 up to a million.");
    private readonly Flag<Resampling?> _resample = options.Resample();
    private readonly Flag<long?> _seed = options.Seed();
    private readonly Flag<int?> _threads = options.Threads();

    public (string Formula, DataOptions Data, TestOptions Options) Read(Arguments arguments)
    {
        var kind = _kind(arguments)
            ?? throw new InvalidInputException("No test was named. Give unit-root, cointegration, rank, dependence, causality, homogeneity or break.");
        var (formula, variables) = (_formula(arguments), _variables(arguments));
        ModelOptions.Require(formula is null != (variables.Length == 0), "Give either `--model`, as in \"y ~ x\", or `--variables`, as in y,x.");
        var test = new TestOptions(kind)
        {
            Lags = _lags(arguments),
            LagCriterion = _criterion(arguments) ?? default,
            Leads = _leads(arguments) ?? 0,
            Bandwidth = _bandwidth(arguments),
            Seasonal = _seasonal(arguments),
            TimeEffects = _timeEffects(arguments),
            CriticalValues = _criticalValues(arguments) ?? default,
            Trend = _trend(arguments) ?? default,
            Drift = _drift(arguments),
            Bootstrap = _bootstrap(arguments),
            Resample = _resample(arguments) ?? default,
            Threads = _threads(arguments),
        };
        test.Validate();

        // A model with no tilde can only be a list of variables.
        var terms = formula is null ? string.Join(", ", variables) : formula.Contains('~') ? null : formula;
        return (
            terms is null ? formula ?? "" : $"~ {terms}",
            _data.Read(arguments) with { Deterministic = _deterministic(arguments), Stationary = _stationary(arguments) },
            test with { Tests = _tests(arguments) is { Length: > 0 } names ? names : null, Seed = _seed(arguments) ?? test.Seed });
    }
}
