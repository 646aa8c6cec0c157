namespace CointCluster.Data.Options;

/// <summary>The options that define a test.</summary>
internal sealed class TestFlags(OptionSet options)
{
    private readonly Flag<TestKind?> _kind = options.Choice<TestKind>("TEST", "The question.");
    private readonly Flag<string?> _formula = options.Text("--model", "FORMULA", "The regression, as for estimate.");
    private readonly Flag<string[]> _variables = options.Repeated("--variables", "TERM,...", "In place of a model: terms, as in \"p, I(p - s - pstar)\".");
    private readonly DataFlags _data = DataFlags.ForModel(options);
    private readonly RecordFlags<TestOptions> _test = new(options);

    public (string Formula, DataOptions Data, TestOptions Options) Read(Arguments arguments)
    {
        var kind = _kind(arguments)
            ?? throw new InvalidInputException("No test was named. Give unit-root, cointegration, rank, dependence, causality, homogeneity or break.");
        var (formula, variables) = (_formula(arguments), _variables(arguments));
        ModelOptions.Require(formula is null != (variables.Length == 0), "Give either `--model`, as in \"y ~ x\", or `--variables`, as in y,x.");
        var test = _test.Read(arguments, new TestOptions(kind));
        test.Validate();

        // A model with no tilde can only be a list of variables.
        var terms = formula is null ? string.Join(", ", variables) : formula.Contains('~') ? null : formula;
        return (terms is null ? formula ?? "" : $"~ {terms}", _data.Read(arguments), test);
    }
}
