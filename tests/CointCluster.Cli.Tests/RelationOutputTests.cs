using System.Globalization;
using System.Text.Json.Nodes;
using CointCluster.Data;

namespace CointCluster.Cli.Tests;

/// <summary>What users build on an estimate: its equilibrium errors, and the covariance of its slopes.</summary>
public class RelationOutputTests
{
    private static readonly string Parity = $"estimate \"{Repository.Parity}\" --bootstrap 0 --no-checks --format json";

    [Theory]
    [InlineData("--trend linear")]
    [InlineData("--seasonal")]
    [InlineData("--time-effects")]
    public async Task The_residuals_of_least_squares_meet_its_normal_equations_and_add_up_to_the_response(string options)
    {
        using var folder = new TempFolder();
        var run = await Tool.Run($"{Parity} --model \"ls ~ ld\" --method ols {options} --residuals \"{folder.PathOf("e.csv")}\"");
        var lines = File.ReadAllLines(folder.PathOf("e.csv"));
        Assert.Equal(("unit,time,fitted,error", 1 + (17 * 104)), (lines[0], lines.Length));
        Assert.Null(run.Json["residuals"]);

        var panel = PanelFile.Read(Repository.Parity, "ls ~ ld");
        var rows = lines.Select(line => line.Split(',')).Where(cells => cells[0] == "CAN").ToList();
        double[] errors = [.. rows.Select(cells => Number(cells[3]))];
        Assert.Equal(panel.Periods, rows.Select(cells => cells[1]));
        Assert.Equal(panel.Series("CAN", "ls"), rows.Select(cells => Number(cells[2]) + Number(cells[3])), (a, b) => Math.Abs(a - b) < 1e-12);

        var used = errors.Length - (int)run.Json["sample"]!.Number("periods");
        double Effect(int t) => options == "--time-effects" ? panel.Units.Average(unit => panel.Series(unit, "ld")[t]) : 0;
        var x = panel.Series("CAN", "ld").Select((own, t) => own - Effect(t));
        Assert.Equal(0, errors.Skip(used).Sum(), 1e-9);
        Assert.Equal(0, errors.Zip(x, (error, value) => error * value).Skip(used).Sum(), 1e-9);
    }

    [Fact]
    public async Task Several_methods_and_relations_get_a_column_each()
    {
        using var folder = new TempFolder();
        var path = folder.PathOf("e.csv");
        var result = (await Tool.Run($"{Parity} --model \"ls + is ~ ld + il\" --method triangular,johansen --units CAN,GBR --residuals \"{path}\"")).Json[1]!;
        var lines = File.ReadAllLines(path);
        Assert.Equal(("unit,time,response,fitted,error,method", 1 + (2 * 2 * 2 * 104)), (lines[0], lines.Length));

        // Johansen's free constant centres the errors.
        var panel = PanelFile.Read(Repository.Parity, "ls + is ~ ld + il");
        double Part(string term) => (panel.Series("GBR", term)[^1] - panel.Series("GBR", term).Average())
            * result.Rows("coefficients").Single(slope => (slope.Text("unit"), slope.Text("term")) == ("GBR", $"is:{term}")).Number("estimate");
        Assert.StartsWith("GBR,1998Q4,is,", lines[^1], StringComparison.Ordinal);
        Assert.Equal(panel.Series("GBR", "is").Average() + Part("ld") + Part("il"), Number(lines[^1].Split(',')[3]), 1e-12);
    }

    [Fact]
    public async Task Residuals_overwrite_no_other_file()
    {
        (await Tool.Run($"{Parity} --model ls~ld --residuals \"{Repository.Parity}\"")).IsRefusal("would overwrite");
        (await Tool.Run($"{Parity} --model ls~ld --residuals same.csv --output same.csv")).IsRefusal("`--output` and `--residuals` name the same file");
    }

    /// <summary>The slope of ld in a model with ld and is - ld is the sum of the two slopes.</summary>
    [Theory]
    [InlineData("--method rdsur", "coefficients", "covariance")]
    [InlineData("--method dsur", "pooled", "covariance")]
    [InlineData("--method dols --units CAN", "coefficients", "covariance")]
    [InlineData("--method ols", "mean", "mean_covariance")]
    public async Task The_covariance_gives_the_standard_error_of_a_sum_of_slopes(string options, string rows, string field)
    {
        async Task<JsonNode> Run(string model) => (await Tool.Run($"{Parity} --model \"{model}\" --leads 1 --lags 1 {options}")).Json;
        var (result, summed) = (await Run("ls ~ ld + is"), await Run("ls ~ ld + I(is - ld)"));
        double At(int i, int j) => (double)result[field]![i]![j]!;
        Expect.Near(result[rows]![1]!.Number("std_error"), Math.Sqrt(At(1, 1)), 1e-12);
        Expect.Near(At(0, 1), At(1, 0), 1e-12);
        Expect.Near(summed[rows]![0]!.Number("std_error"), Math.Sqrt(At(0, 0) + (2 * At(0, 1)) + At(1, 1)), 1e-6);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
