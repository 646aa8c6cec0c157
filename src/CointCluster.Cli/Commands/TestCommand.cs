namespace CointCluster.Cli.Commands;

internal sealed class TestCommand() : PanelCommand<TestOptions>(
    "test",
    "Test for unit roots, cointegration, its rank, dependence across units, Granger causality, equal slopes, or a break.",
    options => new TestFlags(options).Read,
    (header, options) => new TestJob(header, options),
    "test cointegration parity.csv --model \"ls ~ ld\"",
    "test unit-root parity.csv --variables \"ls, ld, I(ls - ld)\" --lags 2",
    "test rank parity.csv --variables ls,ld --units AUS --trend restricted-constant",
    "test dependence parity.csv --model \"ls ~ ld\" --lags auto",
    "test causality parity.csv --model \"diff(ls) ~ diff(ld)\" --lags 2",
    "test homogeneity parity.csv --model \"ls ~ ld\"",
    "test break parity.csv --model \"ls ~ ld\"");
