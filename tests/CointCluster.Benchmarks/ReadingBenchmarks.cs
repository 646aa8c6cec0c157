using CointCluster.Data;
using CointCluster.Reports;
using nietras.SeparatedValues;

namespace CointCluster.Benchmarks;

/// <summary>From a CSV file to a balanced panel on one thread, against merely parsing its numbers with Sep. The setup prints the file's size.</summary>
[MemoryDiagnoser]
public class ReadingBenchmarks
{
    private string _path = "";

    [Params(2_000, 20_000)]
    public int Units { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        using (var file = new StreamWriter(_path = Path.GetTempFileName()))
            Report.WritePanel(SimulationDesign.FactorPanel(Units).Generate(periods: 200), file);
        Console.WriteLine($"// {new FileInfo(_path).Length / 1e6:F1} MB of CSV");
    }

    [GlobalCleanup]
    public void Cleanup() => File.Delete(_path);

    [Benchmark(Baseline = true)]
    public double ParseOnly()
    {
        using var reader = Sep.Reader().FromFile(_path);
        double sum = 0;
        foreach (var row in reader)
            sum += row[2].Parse<double>() + row[3].Parse<double>();
        return sum;
    }

    [Benchmark]
    public Panel Read() => PanelFile.Read(_path, "y ~ x");
}
