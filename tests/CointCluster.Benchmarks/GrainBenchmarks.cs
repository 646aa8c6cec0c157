using CointCluster.Silo;

namespace CointCluster.Benchmarks;

/// <summary>What the grains cost on a job of about ten seconds: the same simulation with and without them, on all cores.</summary>
public class GrainBenchmarks
{
    private readonly SimulationDesign _design = SimulationDesign.MarkOgakiSul(3);
    private readonly SimulationOptions _options = new() { Periods = 300, Replications = 1_500_000, Estimators = ["dsur"] };
    private EmbeddedSilo? _silo;

    [GlobalSetup(Target = nameof(ThroughGrains))]
    public async Task Start() => _silo = await EmbeddedSilo.StartAsync();

    [GlobalCleanup(Target = nameof(ThroughGrains))]
    public Task Stop() => _silo?.DisposeAsync().AsTask() ?? Task.CompletedTask;

    [Benchmark(Baseline = true)]
    public SimulationResult CoreAlone() => _design.Simulate(_options);

    [Benchmark]
    public Task<SimulationResult>? ThroughGrains() => _silo?.Client.SimulateAsync(_design, _options);
}
