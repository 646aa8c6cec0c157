using CointCluster.Data.Periods;

namespace CointCluster.Cli.Commands;

internal sealed class MonitorCommand() : PanelCommand<MonitorOptions>(
    "monitor",
    "Calibrate a relation on early periods, and watch the later ones for a break.",
    options => new MonitorFlags(options).Read,
    MonitorJobs.For,
    "monitor parity.csv --model \"ls ~ ld\" --calibrate-to 1990Q4 --monitor-periods 40",
    "monitor parity.csv --model \"ls ~ ld\" --calibrate-to 1990 --monitor-periods 40 --false-alarms 0.01 --report alarm.html");
