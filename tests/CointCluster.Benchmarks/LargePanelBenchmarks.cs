using CointCluster.Data;
using CointCluster.Reports;

namespace CointCluster.Benchmarks;

/// <summary>Reading and estimating a large panel in a warm process, on all cores. tests/peers times the whole command.</summary>
public class LargePanelBenchmarks
{
    private readonly EstimationOptions _options = new() { Leads = 1, Lags = 1, Bootstrap = 0 };
    private string _path = "";
    private Panel? _panel;

    [Params(1_000, 4_000, 10_000)]
    public int Units { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        _panel = SimulationDesign.FactorPanel(Units).Generate(periods: 200);
        using var file = new StreamWriter(_path = Path.GetTempFileName());
        Report.WritePanel(_panel, file);
    }

    [GlobalCleanup]
    public void Cleanup() => File.Delete(_path);

    [Benchmark]
    public Panel Read() => PanelFile.Read(_path, "y ~ x");

    [Benchmark]
    public EstimationResult? Estimate() => _panel?.Estimate(_options);
}
