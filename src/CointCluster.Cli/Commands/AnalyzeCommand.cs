namespace CointCluster.Cli.Commands;

internal sealed class AnalyzeCommand() : PanelCommand<AnalysisOptions>(
    "analyze",
    "Start here: check a model, estimate it in the ways that suit the data, and say what to rely on.",
    options => new AnalysisFlags(options).Read,
    (header, options) => new AnalysisJob(header, options),
    "analyze parity.csv --model \"ls ~ ld\" --null 1",
    "analyze saving=savings.csv investment=investment.zip --model \"investment ~ saving\" --report saving.html",
    "analyze pwt.dta --model \"log(rconna) ~ log(rgdpna)\" --output consumption.tex");
