namespace CointCluster.Cli.Tests;

public class OutputTests
{
    private static readonly string Parity = $"estimate \"{Repository.Parity}\" --model \"ls ~ ld\" --leads 1 --lags 1 --controls all";

    [Fact]
    public async Task An_estimate_has_the_promised_JSON_fields()
    {
        var result = (await Tool.Run($"{Parity} --bootstrap 0 --format json")).Json;
        Assert.Equal(
            [
                "schema", "method", "model", "sample", "settings", "coefficients", "pooled", "mean", "group_t", "covariance", "mean_covariance",
                "deterministic", "adjustment", "short_run", "log_likelihood", "restricted", "systems", "tests", "checks", "windows", "failed", "warnings",
                "spread", "tails", "sampler",
            ], result.Fields());
        Assert.Equal(
            """{"units":17,"periods":101,"first":"1973Q3","last":"1998Q3","dropped_units":[],"observations":1717,"available":1768,"spans":[]}""",
            result["sample"]!.ToJsonString());
        Assert.Equal(
            "leads lags leads_only trend time_effects common_trends ardl mean_lags controls one_step lrv ar_order factors kernel bandwidth " +
            "prewhiten drift var_order lag_rule resample inference seed horizon system stationary deterministic seasonal null restrict " +
            "bootstrap level rolling recursive no_checks unit time units exclude_units from to where balance decimal " +
            "sheet header_rows range indicator frequency encoding layout dates aggregates automatic by_unit chains sweeps adjusts",
            string.Join(' ', result["settings"].Fields()));
        Assert.Equal(
            "unit term estimate std_error t p_value ci_low ci_high bootstrap_p_value bootstrap_ci_low bootstrap_ci_high " +
            "robust_p_value robust_ci_low robust_ci_high tail_probability",
            string.Join(' ', result["coefficients"]![0].Fields()));
        Assert.Equal(["name", "unit", "statistic", "df", "p_value", "bootstrap_p_value"], result["tests"]![0].Fields());
        Assert.Equal(["name", "message", "p_value", "statistic", "passed", "bootstrap", "units"], result["checks"]![0].Fields());

        var (slope, test) = (result["coefficients"]![0]!, result["tests"]![0]!);
        Assert.Equal(
            [0.9479, 0.1577, 0.6389, 1.2569], new[] { "estimate", "std_error", "ci_low", "ci_high" }.Select(field => Math.Round(slope.Number(field), 4)));
        Assert.Equal(("homogeneity", 1661.35, 16), (test.Text("name"), Math.Round(test.Number("statistic"), 2), test.Number("df")));
        Assert.Null(slope["bootstrap_p_value"]);
    }

    [Fact]
    public async Task A_simulation_has_the_promised_JSON_fields()
    {
        var result = (await Tool.Run("simulate mark-ogaki-sul --case III --periods 100 --replications 50 --bootstrap-size --format json")).Json;
        static string[] WithErrors(string names) => [.. names.Split(' ').SelectMany(name => new[] { name, name + "_mc_error" })];
        Assert.Equal(["schema", "design", "settings", "estimates", "tests", "failed", "warnings", "intervals"], result.Fields());
        Assert.Equal(["estimator", "term", .. WithErrors("mean bias mse relative_mse q05 median q95")], result["estimates"]![0].Fields());
        Assert.Equal(["estimator", "name", .. WithErrors("size bootstrap_size q90 q95 q99")], result["tests"]![0].Fields());
        Assert.Equal(
            ["dols", "sdols", "dsur-known", "dsur", "pdols", "rdsur-known", "rdsur"], result.Rows("estimates").Select(row => row.Text("estimator")).Distinct());
        Assert.Equal(["beta1", "beta2", "all", "beta"], result.Rows("estimates").Select(row => row.Text("term")).Distinct());
        Assert.Equal((2, "all", "ar-sur"), (result["settings"]!.Number("leads"), result["settings"]!.Text("controls"), result["settings"]!.Text("lrv")));
    }

    [Fact]
    public async Task The_table_leads_with_the_soundest_inference_that_it_has()
    {
        var robust = (await Tool.Run($"{Parity} --level 0.9 --bootstrap 99")).Output;
        Assert.Matches(@"Estimate +Robust 90% interval +Robust p\n", robust);
        Expect.Parts(robust, "inf)", "An interval that ends in inf is open", "The robust interval excludes the estimate for ld");
        Assert.Matches(@"Robust p +Bootstrap 95% interval +Bootstrap p +Std. error", (await Tool.Run($"{Parity} --bootstrap 99 --all-units")).Output);
        Assert.Matches(
            @"Estimate +Bootstrap 90% interval +Bootstrap p +Std. error +t +Asymptotic p\n", (await Tool.Run($"{Parity} --level 0.9 --inference wald")).Output);
        var plain = (await Tool.Run($"{Parity} --bootstrap 0")).Output;
        Assert.Matches(@"AUS +ld +0.9479 +0.1577 +6.01 +\[0.6389, 1.2569\] +<0.001\n", plain);
        Assert.DoesNotContain("Bootstrap", plain, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Many_units_are_summed_up_unless_all_are_asked_for()
    {
        var sample = (await Tool.Run("generate factor-panel --units 120 --periods 60")).Output;
        Assert.StartsWith("unit,time,y,x\n1,1,", sample, StringComparison.Ordinal);
        var summary = await Tool.Run("estimate - --model y~x --bootstrap 0", sample);
        Expect.Parts(
            summary.Output,
            "factor (auto), 2 factors (auto)",
            "Slopes over 120 units",
            "Lowest and highest",
            "Over all units (restricted DSUR)",
            "Asymptotic p (unreliable)",
            "homogeneity",
            "--all-units");
        Expect.Parts(summary.Error, "should not be trusted");
        Assert.InRange(summary.Output.Count('\n'), 20, 55);
        Assert.InRange((await Tool.Run("estimate - --model y~x --bootstrap 0 --all-units", sample)).Output.Count('\n'), 240, 290);
    }

    [Fact]
    public async Task The_mean_leads_when_slopes_differ_and_never_shares_a_row_with_a_pooled_slope()
    {
        foreach (var (world, meanLeads) in new[] { ("different-slopes", true), ("plain", false) })
        {
            var sample = (await Tool.Run($"generate factor-panel --case {world} --seed 2")).Output;
            var table = (await Tool.Run("estimate - --model y~x --bootstrap 39", sample)).Output;
            Assert.Equal(meanLeads, table.IndexOf("Mean of the units'", StringComparison.Ordinal) < table.IndexOf("Over all units", StringComparison.Ordinal));
            var page = (await Tool.Run("estimate - --model y~x --bootstrap 39 --format html", sample)).Output;
            Assert.Equal(meanLeads, page.Contains("<span>Mean slope of x</span>", StringComparison.Ordinal));

            var windows = (await Tool.Run("estimate - --model y~x --bootstrap 39 --rolling 59", sample)).Output;
            Assert.Equal(meanLeads, windows.Contains("periods, as the units' mean", StringComparison.Ordinal));

            var compared = (await Tool.Run("estimate - --model y~x --bootstrap 39 --method rdsur,fmols --format markdown", sample)).Output;
            Assert.Matches(@"pooled[^|]*\| x \| [0-9][^|]+ r \| +\|", compared);
            Assert.Matches(@"mean[^|]*\| x \| +\| [0-9][^|]+ b \|", compared);
        }
    }

    [Fact]
    public async Task Users_text_stays_text_in_tables_and_spreadsheets()
    {
        var file = File.ReadAllText(Repository.Panel3).Replace("\nA,", "\n\"=SUM(1,\"\"2\"\")\",").Replace("\nB,", "\n[red]B\u001b[2J,");
        var csv = (await Tool.Run("estimate - --model y~x --bootstrap 0 --format csv", file)).Output.Split('\n');
        Assert.Equal(
            "unit,term,estimate,std_error,t,p_value,ci_low,ci_high,bootstrap_p_value,bootstrap_ci_low,bootstrap_ci_high,kind,name,statistic,df," +
            "robust_p_value,robust_ci_low,robust_ci_high,passed,message,tail_probability",
            csv[0]);
        Assert.StartsWith("\"'=SUM(1,\"\"2\"\")\",x,", csv[1], StringComparison.Ordinal);
        Assert.Matches(@"^,,,,,[^,]+,,,,,,test,joint,[0-9.]+,3,,,,,,$", csv[^6]);
        Assert.Matches("^,,,,,[^,]+,,,,,,check,cointegration,,,,,,true,", csv[^4]);
        Expect.Parts((await Tool.Run("estimate - --model y~x --bootstrap 0", file)).Output, @"[red]B\x1b[2J");
    }

    [Fact]
    public async Task The_output_file_is_written_only_by_a_run_that_succeeds()
    {
        using var folder = new TempFolder();
        var (input, output) = (folder.Write(File.ReadLines(Repository.Panel3)), folder.PathOf("result.json"));
        Assert.Equal("", (await Tool.Run($"estimate \"{input}\" --model y~x --output \"{output}\"")).Output);
        var written = File.ReadAllText(output);
        Assert.StartsWith("{", written, StringComparison.Ordinal);

        (await Tool.Run($"estimate \"{input}\" --model y~nothing --output \"{output}\"")).IsRefusal("'nothing'");
        (await Tool.Run($"estimate \"{input}\" --model y~x --output \"{input}\"")).IsRefusal("would overwrite an input");
        (await Tool.Run($"estimate \"{input}\" --model y~x --output result.xlsx")).IsRefusal("cannot write");
        Assert.Equal(written, File.ReadAllText(output));
        Assert.Equal(File.ReadAllLines(Repository.Panel3), File.ReadAllLines(input));
    }

    [Fact]
    public async Task The_tables_option_prints_the_papers_four()
    {
        var text = (await Tool.Run("simulate mark-ogaki-sul --tables --replications 40 --bootstrap-size")).Output;
        Expect.Parts(text, "Table 1", "Table 2", "Table 3", "Table 4", "Bootstrap size");
        Assert.Equal(
            36 + 36 + 36 + 54,
            text.Split('\n').Count(line => line.StartsWith("  I", StringComparison.Ordinal) || line.StartsWith("  V", StringComparison.Ordinal)));
        Assert.Equal(6, (await Tool.Run("simulate --tables --case II --replications 40 --format json")).Json.Rows("runs").Count());
    }
}
