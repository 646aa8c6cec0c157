using System.Globalization;

namespace CointCluster.Cli.Tests;

/// <summary>Inputs on which other packages have failed their users. P is pair60.csv, and Q is panel3.csv.</summary>
public class HardCaseTests
{
    private const string OneEachWay = "--leads 1 --lags 1";

    private static readonly Row[] Q = [.. File.ReadLines(Repository.Panel3).Skip(1).Select(line => line.Split(','))
        .Select(
            f => new Row(
                f[0],
                int.Parse(f[1], CultureInfo.InvariantCulture),
                double.Parse(f[2], CultureInfo.InvariantCulture),
                double.Parse(f[3], CultureInfo.InvariantCulture)))];

    private static readonly string[] P = File.ReadAllLines(Repository.Pair60);

    [Theory]
    [InlineData("auto")]
    [InlineData("strict")]
    public async Task A_blank_value_and_a_missing_row_are_treated_alike(string balance)
    {
        var blank = await Estimate(Q.Select(r => r is { Unit: "B", T: 30 } ? r with { Y = null } : r), $"--balance {balance}");
        Assert.Equal(blank, await Estimate(Q.Where(r => r is not { Unit: "B", T: 30 }), $"--balance {balance}"));
        Expect.Parts(blank.Error, "B (lacks 30)");
        Assert.Equal(balance == "auto" ? 0 : 2, blank.Code);
    }

    [Fact]
    public async Task Nothing_is_differenced_across_a_gap_in_every_unit()
    {
        var gap = await Estimate(Q.Where(r => r.T != 30));
        Expect.Parts(gap.Error, "3 of 3 units, 31 to 60", "`--balance all` would keep 100%");
        Assert.Equal((await Estimate(Q.Where(r => r.T > 30))).Json["coefficients"]!.ToJsonString(), gap.Json["coefficients"]!.ToJsonString());
    }

    [Fact]
    public async Task On_a_balanced_panel_all_equals_auto()
    {
        Outcome all = await Estimate(Q, "--balance all"), auto = await Estimate(Q);
        Assert.Equal(auto.Output, all.Output.Replace("\"balance\": \"all\"", "\"balance\": \"auto\"", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Spans_that_do_not_overlap_are_named() =>
        (await Estimate(
            Q.Where(r => r is not ({ Unit: "A", T: > 25 } or { Unit: "C", T: < 35 })),
            "--balance strict")).IsRefusal("do not overlap", "A ends in 25", "C starts in 35");

    [Fact]
    public async Task The_order_of_rows_does_not_matter()
    {
        var sorted = await Estimate(Q);
        Assert.Equal(0, sorted.Code);
        Assert.Equal(sorted, await Estimate(Q.Reverse()));
        Assert.Equal(sorted, await Estimate(Q.OrderBy(r => r.X)));
        Assert.Equal(sorted, await Estimate(Q.OrderBy(r => $"{r.T}", StringComparer.Ordinal).Select(r => r with { QuoteTime = true })));
    }

    [Fact]
    public async Task A_repeated_key_is_refused_with_both_lines() => (await Estimate([.. Q, Q[76]])).IsRefusal("unit B, period 17", "line 78 and line 182");

    [Theory]
    [InlineData("")]
    [InlineData("--lrv factor")]
    [InlineData("--method pdols --lrv kernel")]
    public async Task A_copied_unit_is_named_with_its_original(string options) =>
        (await Estimate([.. Q, .. Q[..60].Select(r => r with { Unit = "D" })], options)).IsRefusal("A and D", "--exclude-units");

    [Theory]
    [InlineData("auto")]
    [InlineData("average")]
    [InlineData("own")]
    public async Task With_a_common_regressor_dsur_equals_system_dols_and_the_bootstrap_works(string controls)
    {
        var common = Q.Select(r => r with { X = Q[r.T - 1].X }).ToList();
        var dsur = (await Estimate(common, $"{OneEachWay} --controls {controls}")).Json;
        var sdols = (await Estimate(common, $"{OneEachWay} --controls {controls} --method sdols")).Json;
        Assert.Equal(0, dsur.Number("failed"));

        // The two agree in every draw only if the regressor stays shared there.
        foreach (var field in new[] { "estimate", "std_error", "bootstrap_ci_high" })
        {
            Assert.All(
                dsur.Rows("coefficients").Zip(sdols.Rows("coefficients")), pair => Expect.Near(pair.First.Number(field), pair.Second.Number(field), 1e-9));
        }
    }

    [Theory]
    [InlineData(5, 0)]
    [InlineData(0, 2)]
    [InlineData(0.1, 0.3)]
    public async Task A_constant_or_collinear_regressor_is_named_with_its_units(double level, double multiple) =>
        (await Estimate(Q.Select(r => r with { Z = level + (multiple * r.X) }), model: "y ~ x + z")).IsRefusal("'z'", "units (A, B, C)");

    [Fact]
    public async Task A_step_dummy_gets_no_leads_or_lags()
    {
        var plain = (await Estimate(Q.Select(r => r with { Z = r.T > 30 ? 1 : 0 }), $"{OneEachWay} --deterministic z")).Json;
        var shifted = (await Estimate(Q.Select(r => r with { Z = r.T > 30 ? 1 : 0, Y = r.Y + (r.T > 30 ? 7 : 0) }), $"{OneEachWay} --deterministic z")).Json;
        Assert.Equal(["constant", "z"], plain.Rows("deterministic").Where(row => row.Text("unit") == "A").Select(row => row.Text("term")));
        Expect.Near(plain["deterministic"]![1]!.Number("estimate") + 7, shifted["deterministic"]![1]!.Number("estimate"), 1e-10);
        Assert.Equal(57, plain["sample"]!.Number("periods"));
    }

    [Theory]
    [InlineData(1e9, 1, 0, "")]
    [InlineData(1e-6, 1, 0, "--lrv kernel --prewhiten 1")]
    [InlineData(1, 1000, 0, "--lrv kernel")]
    [InlineData(1, 1, 1e8, "")]
    [InlineData(1e9, 1000, 0, "--lrv factor --method rdsur")]
    public async Task Rescaling_moves_the_slopes_and_nothing_else(double xScale, double yScale, double xShift, string options)
    {
        var before = (await Estimate(Q, options)).Json;
        var after = (await Estimate(Q.Select(r => r with { X = (r.X * xScale) + xShift, Y = r.Y * yScale }), options)).Json;
        var tolerance = xShift == 0 ? 1e-9 : 1e-6;
        Expect.Near(before["coefficients"]![0]!.Number("estimate") * yScale / xScale, after["coefficients"]![0]!.Number("estimate"), tolerance);
        foreach (var (list, field) in new[] { ("coefficients", "t"), ("tests", "statistic"), ("tests", "bootstrap_p_value") })
            Assert.All(before.Rows(list).Zip(after.Rows(list)), pair => Expect.Near(pair.First.Number(field), pair.Second.Number(field), tolerance));
        Assert.Equal(before["settings"]!["by_unit"]!.ToJsonString(), after["settings"]!["by_unit"]!.ToJsonString());
        Expect.Near((double?)before["settings"]!["bandwidth"] ?? 0, (double?)after["settings"]!["bandwidth"] ?? 0, tolerance);
    }

    [Theory]
    [InlineData("")]
    [InlineData("--method pdols --trend linear")]
    public async Task An_exact_fit_is_reported_without_statistics(string options)
    {
        var result = await Estimate(Q[..60].Select(r => r with { Y = 1 + (2 * r.X) }), options);
        Expect.Parts(result.Error, "exact fit");
        var slope = Assert.Single(result.Json.Rows("coefficients"));
        Expect.Near(2, slope.Number("estimate"), 1e-12);
        Expect.Near(1, result.Json["deterministic"]![0]!.Number("estimate"), 1e-12);
        Assert.All(slope.Fields()[3..], field => Assert.Null(slope[field]));
        Assert.Empty(result.Json.Rows("tests"));
    }

    [Theory]
    [InlineData(20, "")]
    [InlineData(40, "")]
    [InlineData(17, OneEachWay)]
    public async Task Short_samples_give_sensible_results(int rows, string options)
    {
        var slope = Assert.Single((await Pair(rows, options)).Json.Rows("coefficients"));
        Assert.InRange(slope.Number("std_error"), 0.01, 2);
        Assert.InRange((await Pair(60, "")).Json["coefficients"]![0]!.Number("estimate"), slope.Number("bootstrap_ci_low"), slope.Number("bootstrap_ci_high"));
    }

    [Fact]
    public async Task Every_length_either_runs_or_is_refused_with_the_rows_needed_and_held()
    {
        for (var rows = 1; rows < 16; rows++)
        {
            foreach (var (options, needed) in new[] { (OneEachWay, 11), ("", 7) })
            {
                var result = await Pair(rows, options);
                if (rows < needed)
                    result.IsRefusal($"takes {needed} periods", $"hold {rows}.");
                else
                    Assert.InRange(result.Json["coefficients"]![0]!.Number("std_error"), 1e-3, 100);
            }
        }
    }

    [Fact]
    public async Task Too_many_controls_are_refused_with_the_counts()
    {
        var sample = await Tool.Run("generate factor-panel --units 10 --periods 50");
        (await Tool.Run("estimate - --model y~x --leads 2 --lags 2 --controls all", sample.Output))
            .IsRefusal("needs 52 columns, but 45 periods remain after 2 leads and 2 lags", "`--controls average`");
    }

    [Fact]
    public async Task A_log_of_a_negative_value_names_unit_and_period() =>
        (await Estimate(Q.Select(r => r with { X = r is { Unit: "C", T: 41 } ? 0 : r.X + 100 }), model: "y ~ log(x)")).IsRefusal("log(x)", "unit C, period 41");

    [Fact]
    public async Task Awkward_unit_names_are_kept()
    {
        var rows = Q.Select(r => r with { Unit = r.Unit switch { "A" => "NA", "B" => "007", _ => "Korea, Rep." } }).ToList();
        Assert.Equal(["007", "Korea, Rep.", "NA"], (await Estimate(rows)).Json.Rows("coefficients").Select(row => row.Text("unit")));
        var chosen = await Estimate(rows, "--units \"Korea, Rep.,007\" --restrict \"Korea, Rep..x = 007.x\"");
        Expect.Near(chosen.Json["tests"]![0]!.Number("statistic"), chosen.Json["tests"]![2]!.Number("statistic"), 1e-10);
    }

    private static Task<Outcome> Pair(int rows, string options) =>
        Tool.Run($"estimate - --model y~x --format json {options}", string.Join('\n', P[..(rows + 1)]));

    private static Task<Outcome> Estimate(IEnumerable<Row> rows, string options = "", string model = "y ~ x") => Tool.Run(
        $"estimate - --model \"{model}\" --format json --bootstrap 99 {options}",
        "unit,t,y,x,z\n" + string.Concat(rows.Select(r => $"\"{r.Unit}\",{(r.QuoteTime ? $"\"{r.T}\"" : r.T)},{r.Y},{r.X},{r.Z}\n")));

    private sealed record Row(string Unit, int T, double? Y, double X, double Z = 0, bool QuoteTime = false);
}
