namespace CointCluster.Data.Options;

/// <summary>The options that define an analysis.</summary>
internal sealed class AnalysisFlags(OptionSet options)
{
    /// <summary>The options of the whole, or of its output, which the command for one step does not repeat.</summary>
    private static readonly string[] NotOfSteps =
        ["--kind", "--null", "--bootstrap", "--threads", "--format", "--output", "--report", "--all-units", "--detach", "--balance"];

    private readonly Flag<string> _formula = options.Formula();
    private readonly DataFlags _data = new(options, balance: Balance.All);
    private readonly Flag<string[]> _deterministic = options.Deterministic();
    private readonly Flag<string[]> _stationary = options.Stationary();
    private readonly Flag<bool> _seasonal = options.Seasonal();
    private readonly Flag<bool> _timeEffects = options.TimeEffects();
    private readonly Flag<Trend?> _trend = options.Trend();
    private readonly Flag<double[]?> _null = options.Numbers("--null", "V,...", "Slopes that a theory gives, one for each regressor.");
    private readonly Flag<int?> _bootstrap = options.Count("--bootstrap", "Draws for the leading estimate. Default 999 up to 50,000 observations, else 199.");
    private readonly Flag<long?> _seed = options.Seed();
    private readonly Flag<int?> _threads = options.Threads();

    public (string Formula, DataOptions Data, AnalysisOptions Options) Read(Arguments arguments)
    {
        var formula = _formula(arguments);
        var data = _data.Read(arguments) with { Deterministic = _deterministic(arguments), Stationary = _stationary(arguments) };
        var given = options.Where(option => !NotOfSteps.Contains(option.Name) && !option.Name.StartsWith("--tls", StringComparison.Ordinal));
        var words = given.OrderByDescending(option => option.IsPositional).SelectMany(option => Words(option, arguments(option.Name)));
        var analysis = new AnalysisOptions
        {
            Trend = _trend(arguments) ?? default,
            Seasonal = _seasonal(arguments),
            TimeEffects = _timeEffects(arguments),
            Null = _null(arguments),
            Bootstrap = _bootstrap(arguments),
            Threads = _threads(arguments),
            Inputs = $"{string.Join(' ', words.Select(Wording.Quoted))} --balance {Wording.Lower(data.Balance)}",
        };
        analysis.Validate();
        return (formula, data, analysis with { Seed = _seed(arguments) ?? analysis.Seed });
    }

    private static IEnumerable<string> Words(OptionInfo option, Given? given) => (given?.Texts ?? []).SelectMany<string, string>(text =>
        option.IsPositional ? [text] : option.Kinds != ValueKinds.Switch ? [option.Name, text] : bool.Parse(text) ? [option.Name] : []);
}
