namespace CointCluster.Cli.Commands;

internal sealed class TestCommand : ComputeCommand
{
    private readonly TestFlags _test;
    private readonly InputFlags _input;
    private readonly OutputFlags _output;
    private readonly SiloFlags _silos;

    public TestCommand()
        : base(
            "test",
            "Test for unit roots, cointegration, its rank, dependence across units, Granger causality, or equal slopes.",
            "test cointegration parity.csv --model \"ls ~ ld\"",
            "test unit-root parity.csv --variables \"ls, ld, I(ls - ld)\" --lags 2",
            "test rank parity.csv --variables ls,ld --units AUS --trend restricted-constant",
            "test dependence parity.csv --model \"ls ~ ld\" --lags auto",
            "test causality parity.csv --model \"diff(ls) ~ diff(ld)\" --lags 2",
            "test homogeneity parity.csv --model \"ls ~ ld\"") =>
        (_test, _input, _output, _silos) = (new TestFlags(Options), new InputFlags(Options), new OutputFlags(Options), AddSiloFlags(stores: true));

    public override async Task RunAsync(Arguments arguments, Session session, CancellationToken cancellation)
    {
        var (terminal, (formula, data, options)) = (session.Terminal, _test.Read(arguments));
        var output = _output.Read(arguments, _input.Files(arguments));
        CheckDetach(arguments, _silos);

        var client = _silos.Connect(arguments, session, _input.Store(arguments), cancellation);
        var panel = (await _input.Read(arguments, formula, [(data, header => new TestJob(header, options))], terminal, client, cancellation))[data];
        if (await Run([new Work(new TestJob(panel.Header, options), panel)], arguments, terminal, client, cancellation) is { } results)
            (output with { Pins = _input.Pins }).Write(session, results);
    }
}
