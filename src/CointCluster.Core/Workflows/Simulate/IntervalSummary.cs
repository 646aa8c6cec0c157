using CointCluster.Core.Replication;
using CointCluster.Core.Simulation;

namespace CointCluster.Core.Workflows;

/// <summary>Runs <see cref="IntervalTrials"/>, and sums their replications up.</summary>
internal static class IntervalSummary
{
    /// <summary>The most numbers that all replications may hold, since medians need every one.</summary>
    private const long MostCells = 50_000_000;

    /// <summary>Refuses options that no sample of this shape could be estimated under.</summary>
    public static void Check(IntervalTrials trials, Panel sample)
    {
        Limits.Check((long)trials.Width * trials.Options.Replications, MostCells, "figures of intervals", "Lower `--replications`.");
        foreach (var method in trials.Methods)
            new EstimationJob(sample.Header, trials.OptionsOf(method, 0)).Check(sample);
    }

    public static (List<SimulatedInterval> Rows, List<string> Warnings) Run(IntervalTrials trials, Matrix panel, RunContext context)
    {
        var options = trials.Options;
        var list = new DrawList(trials.Width, options.Replications);
        var failures = ReplicationEngine.Run(trials, panel, options.Replications, options.Threads, list, context);
        failures.RefuseIfAll(options.Replications);

        var byCell = list.Draws.T;
        List<SimulatedInterval> rows =
        [
            .. from ofUnits in (bool[])[false, true]
               from method in trials.Methods.Index()
               from regressor in trials.Design.Header.Labels.Regressors.Index()
               let cells = byCell.ColumnRange(trials.Cell(method.Index, regressor.Index, ofUnits), (int)TrialCell.Width + 1)
               where cells.Span((int)TrialCell.Answered).Contains(1)
               select Row(method.Item, regressor.Item, ofUnits, cells),
        ];
        var silent = trials.Methods.Select(Methods.Name).Except(rows.Select(row => row.Estimator));
        var refusals = silent.Select(name => $"`{name}` refused every sample. Run `estimate --method {name}` on one from `generate`, to see why.");
        return (rows, [.. failures.Warnings(options.Replications, "replications"), .. refusals]);
    }

    private static SimulatedInterval Row(Method method, string term, bool ofUnits, Matrix cells)
    {
        var answered = Enumerable.Range(0, cells.Rows).Where(replication => cells[replication, (int)TrialCell.Answered] == 1).ToList();
        Simulated Mean(TrialCell cell)
        {
            var mean = default(RunningMean);
            foreach (var replication in answered)
                mean.Add(cells[replication, (int)cell]);
            return mean.Result;
        }

        var squared = Mean(TrialCell.SquaredError);
        var rmse = Math.Sqrt(squared.Value);
        var width = answered.Select(replication => cells[replication, (int)TrialCell.Width]).Order().ElementAt(answered.Count / 2);
        return new SimulatedInterval
        {
            Estimator = method.Name(),
            Term = term,
            Slope = ofUnits ? SimulatedInterval.Units : SimulatedInterval.Mean,
            Bias = Mean(TrialCell.Error),
            Rmse = new Simulated(rmse, rmse > 0 ? squared.McError / (2 * rmse) : 0),
            Coverage = Mean(TrialCell.Covers),
            Width = width < IntervalTrials.OpenWidth ? width : null,
            Open = Mean(TrialCell.IsOpen).Value,
            Refused = 1 - ((double)answered.Count / cells.Rows),
        };
    }
}
