using CointCluster.Core.Numerics;
using CointCluster.Core.Replication;
using CointCluster.Core.Simulation;
using CointCluster.Data;

namespace CointCluster.Benchmarks;

/// <summary>The time and allocation of one replication, on a warm workspace.</summary>
[MemoryDiagnoser]
public class ReplicationBenchmarks
{
    private readonly Loop _caseThree = Simulation(SimulationDesign.MarkOgakiSul(3), periods: 300);
    private readonly Loop _factorPanel = Simulation(SimulationDesign.FactorPanel(100), periods: 60);
    private readonly Loop _parity = Bootstrap();

    [Benchmark]
    public void MonteCarloCaseThree() => _caseThree.Next();

    [Benchmark]
    public void MonteCarloFactorPanel() => _factorPanel.Next();

    [Benchmark]
    public void BootstrapParity() => _parity.Next();

    private static Loop Simulation(SimulationDesign design, int periods) => new(new SimulationReplicator(
        new Experiment(design.Spec, new SimulationOptions { Periods = periods, Replications = 1, Estimators = ["dsur"] })));

    private static Loop Bootstrap()
    {
        var panel = PanelFile.Read(Path.Combine(AppContext.BaseDirectory, "parity.csv"), "ls ~ ld");
        var recorder = new Recorder();
        new EstimationJob(panel.Header, new EstimationOptions { Leads = 1, Lags = 1, Controls = ControlSet.All, Bootstrap = 1 })
            .Run(panel, new RunContext(recorder, null, CancellationToken.None));
        return new Loop(recorder.Replicator ?? throw new InvalidOperationException("No bootstrap was run."));
    }

    private sealed class Loop(IReplicator replicator)
    {
        private readonly double[] _row = new double[replicator.Width];
        private int _next;

        public void Next() => replicator.Run(_next++, _row);
    }

    private sealed class Recorder : IWorkforce
    {
        public IReplicator? Replicator { get; private set; }

        public IReadOnlyList<IChunkWorker> Hire(ReplicationJob job, Matrix panel, int? threads)
        {
            Replicator ??= job.CreateReplicator(panel);
            return [new ChunkWorker(job, panel)];
        }
    }
}
