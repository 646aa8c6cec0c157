namespace CointCluster.Data.Options;

/// <summary>The options that define an analysis.</summary>
internal sealed class AnalysisFlags(OptionSet options)
{
    /// <summary>The options of a whole analysis, or of its output, which the command for one step does not repeat.</summary>
    private static readonly string[] NotOfSteps =
    [
        .. from option in DeclaredOption.Of(typeof(AnalysisOptions)) where !option.IsShared select option.Flag,
        "--kind", "--threads", "--format", "--output", "--report", "--all-units", "--detach", "--balance",
    ];

    private readonly Flag<string> _formula = options.Formula();
    private readonly DataFlags _data = DataFlags.ForModel(options, Balance.All);
    private readonly RecordFlags<AnalysisOptions> _analysis = new(options);

    public (string Formula, DataOptions Data, AnalysisOptions Options) Read(Arguments arguments)
    {
        var formula = _formula(arguments);
        var data = _data.Read(arguments);
        var analysis = _analysis.Read(arguments, new AnalysisOptions());
        analysis.Validate();
        var given = options.Where(option => !NotOfSteps.Contains(option.Name) && !option.Name.StartsWith("--tls", StringComparison.Ordinal));
        var words = given.OrderByDescending(option => option.IsPositional).SelectMany(option => Words(option, arguments(option.Name)));
        return (formula, data, analysis with { Inputs = $"{string.Join(' ', words.Select(Wording.Quoted))} --balance {data.Balance.Name()}" });
    }

    private static IEnumerable<string> Words(OptionInfo option, Given? given) => (given?.Texts ?? []).SelectMany<string, string>(text =>
        option.IsPositional ? [text] : option.Kinds != ValueKinds.Switch ? [option.Name, text] : bool.Parse(text) ? [option.Name] : []);
}
