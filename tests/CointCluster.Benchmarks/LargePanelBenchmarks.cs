using CointCluster.Data;
using CointCluster.Reports;
using CointCluster.Silo;

namespace CointCluster.Benchmarks;

/// <summary>Reading and estimating a large panel in a warm process, on all cores. tests/peers times the whole command.</summary>
public class LargePanelBenchmarks
{
    private readonly EstimationOptions _options = new() { Leads = 1, Lags = 1, Bootstrap = 0 };
    private string _path = "";
    private Panel? _panel;
    private EmbeddedSilo? _silo;

    [Params(1_000, 4_000, 10_000)]
    public int Units { get; set; }

    [Params(MissingPattern.None, MissingPattern.Ends, MissingPattern.Holes)]
    public MissingPattern Missing { get; set; }

    [GlobalSetup]
    public async Task Setup()
    {
        _silo = await EmbeddedSilo.StartAsync();
        _panel = SimulationDesign.FactorPanel(Units).WithMissing(Missing).Generate(periods: 200);
        using var file = new StreamWriter(_path = Path.GetTempFileName());
        Report.WritePanel(_panel, file);
    }

    [GlobalCleanup]
    public Task Cleanup()
    {
        File.Delete(_path);
        return _silo?.DisposeAsync().AsTask() ?? Task.CompletedTask;
    }

    [Benchmark(Baseline = true)]
    public EstimationResult? Estimate() => _panel?.Estimate(_options);

    [Benchmark]
    public Task<EstimationResult>? EstimateThroughGrains() => _panel is null ? null : _silo?.Client.EstimateAsync(_panel, _options);

    [Benchmark]
    public async Task CsvToJsonThroughGrains()
    {
        var client = _silo?.Client ?? throw new InvalidOperationException("The silo has not started.");
        var panel = PanelFile.Read(_path, "y ~ x", new DataOptions { Balance = Missing == MissingPattern.None ? Balance.Auto : Balance.All });
        Report.Write(await client.EstimateAsync(panel, _options), TextWriter.Null, ReportFormat.Json);
    }
}
