using System.Globalization;

namespace CointCluster.Cli.Tests;

/// <summary>The tables in ../shared/reference, through the command line and the grains.</summary>
public class ReferenceTableTests
{
    [SharedFact]
    public async Task Every_row_of_R_systemfit_matches()
    {
        var expected = Table("parity-dsur-systemfit.csv");
        var result = await Estimate("parity.csv", "ls ~ ld", "--leads 1 --lags 1 --controls all --lrv kernel --kernel bartlett --bandwidth 1 --bootstrap 0");
        Assert.Equal(17, expected.Count);
        Assert.Equal(expected.Select(row => row[0].Trim('"')), result.Json.Rows("coefficients").Select(row => row.Text("unit")));
        foreach (var (row, slope) in expected.Zip(result.Json.Rows("coefficients")))
        {
            Expect.Near(Number(row[1]), slope.Number("estimate"), 1e-8);
            Expect.Near(Number(row[2]), slope.Number("std_error"), 1e-8);
        }
    }

    [SharedTheory]
    [InlineData("--lrv ar-sur", 30)]
    [InlineData("--lrv factor", 18)]
    public async Task Every_row_of_the_NumPy_implementation_matches(string longRun, int count)
    {
        var rows = Table("panel-numpy.csv").FindAll(row => row[2].EndsWith(longRun, StringComparison.Ordinal));
        Assert.Equal(count, rows.Count);
        foreach (var run in rows.GroupBy(row => (File: row[0], Model: row[1], Options: row[2])))
        {
            var result = (await Estimate(run.Key.File, run.Key.Model, run.Key.Options + " --bootstrap 0")).Json;
            Assert.Equal(run.Key.File switch { "pwt1001.csv" => 111, "parity.csv" => 17, _ => 19 }, result["sample"]!.Number("units"));
            foreach (var row in run)
            {
                if (row[4] == "homogeneity statistic")
                {
                    Expect.Near(Number(row[5]), result.Rows("tests").Single(test => test.Text("name") == "homogeneity").Number("statistic"), 1e-6);
                    continue;
                }

                var slope = result.Rows("coefficients").Single(c => (c.Text("unit") ?? "") == row[3] && c.Text("term") == row[4]);
                Expect.Near(Number(row[5]), slope.Number("estimate"), 1e-6);
                Expect.Near(Number(row[6]), slope.Number("std_error"), 1e-6);
            }
        }
    }

    [SharedFact]
    public async Task The_Penn_World_Table_runs_on_defaults_and_says_which_sample_it_took()
    {
        var run = await Estimate("pwt1001.csv", "log(rconna) ~ log(rgdpna)", "--unit isocode --time year");
        Expect.Parts(run.Error, "157 of 183 units, 1970 to 2019", "`--balance all` would keep", "lists the `dropped_units`");
        Assert.Equal(("average", "factor"), (run.Json["settings"]!.Text("controls"), run.Json["settings"]!.Text("lrv")));
        Assert.Equal((26, 0), (run.Json["sample"]!.Rows("dropped_units").Count(), run.Json.Number("failed")));
        Assert.InRange(run.Json["pooled"]![0]!.Number("bootstrap_ci_low"), 0.9, 1);
    }

    private static Task<Outcome> Estimate(string file, string model, string options) =>
        Tool.Run($"estimate \"{Repository.Shared($"data/{file}")}\" --model \"{model}\" {options} --format json");

    private static List<string[]> Table(string name) => [.. File.ReadLines(Repository.Shared($"reference/{name}")).Skip(1).Select(line => line.Split(','))];

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
