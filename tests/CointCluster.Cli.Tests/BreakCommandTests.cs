namespace CointCluster.Cli.Tests;

public class BreakCommandTests
{
    private static readonly string Monitor = $"monitor \"{Repository.Parity}\" --model ls~ld --units AUS,CAN,JAP --bootstrap 79";

    /// <summary>Without lags, a port of Stata's ghansen; with AIC, R's COINT 0.0.2. The critical values are Gregory and Hansen's, for the limit.</summary>
    [SharedTheory]
    [InlineData("--lags 0", new[] { -6.4010699, -6.0961311, -7.3520852 }, "1982Q4 1982Q4 1972Q4")]
    [InlineData("--lag-criterion aic", new[] { -4.0798103, -4.3583368, -5.2182085 }, "1982Q4 1965Q3 1972Q1")]
    public async Task Gregory_and_Hansens_tests_match_their_references(string lags, double[] statistics, string dates)
    {
        var result = await Tool.Run($"test break \"{Repository.Shared("data/hamilton_coninc.csv")}\" --model c~y {lags} --bootstrap 0 --format json");
        var tests = result.Json.Rows("tests").Skip(2).ToList();
        Assert.Equal(statistics, tests.Select(test => Math.Round(test.Number("statistic"), 7)));
        Assert.Equal(dates, string.Join(' ', tests.Select(test => test.Text("break_after"))));
        Assert.All(tests.Zip([-4.61, -4.99, -4.95]), pair => Expect.Near(pair.Second, pair.First.Number("critical_5"), lags == "--lags 0" ? 0.03 : 0.08));
    }

    /// <summary>As in urca 1.3-3. The critical values are Zivot and Andrews', for the limit.</summary>
    [SharedFact]
    public async Task Zivot_and_Andrews_tests_match_urca_and_run_on_request_only()
    {
        var line = $"test unit-root \"{Repository.Shared("data/nelson_plosser_gnp.csv")}\" --variables log(gnp.r) --lags 2 --format json";
        var tests = (await Tool.Run($"{line} --tests zivot-andrews,zivot-andrews-trend,zivot-andrews-both")).Json.Rows("tests").ToList();
        Assert.Equal([-4.7354674, -4.0790472, -5.0951354], tests.Select(test => Math.Round(test.Number("statistic"), 7)));
        Assert.Equal(["1929", "1932", "1938"], tests.Select(test => test.Text("break_after")));
        Assert.All(tests.Zip([-4.80, -4.42, -5.08]), pair => Expect.Near(pair.Second, pair.First.Number("critical_5"), 0.05));
        Assert.DoesNotContain("zivot", (await Tool.Run(line)).Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Steps_and_pulses_equal_columns_of_ones_own()
    {
        using var folder = new TempFolder();
        static int One(bool holds) => holds ? 1 : 0;
        var lines = File.ReadLines(Repository.Parity).Select((line, i) => i == 0
            ? $"{line},s,p,year"
            : $"{line},{One(string.CompareOrdinal(line.Split(',')[1], "1985Q3") >= 0)},{One(line.Contains("1980Q2"))},{One(line.Contains("1992Q"))}");
        var estimate = $"estimate \"{folder.Write(lines)}\" --time quarter --model ls~ld --from 1975 --bootstrap 0 --format json --deterministic";
        var named = (await Tool.Run($"{estimate} step(1985Q3),pulse(1980-Q2),pulse(1992)")).Json;
        var own = (await Tool.Run($"{estimate} s,p,year")).Json;
        Assert.Equal(own["coefficients"]?.ToJsonString(), named["coefficients"]?.ToJsonString());
        Assert.Equal(own.Rows("deterministic").Select(row => row.Number("estimate")), named.Rows("deterministic").Select(row => row.Number("estimate")));
        (await Tool.Run($"{estimate} step(1985Q5)")).IsRefusal("1985Q5", "like 1973Q1");
    }

    [Fact]
    public async Task Monitoring_has_every_format_and_passes_over_a_later_pulse()
    {
        var line = $"{Monitor} --calibrate-to 1990 --monitor-periods 20 --seasonal --deterministic pulse(1992Q3)";
        var result = await Tool.Run($"{line} --format json");
        var alarm = result.Json["alarm"]!;
        Assert.Equal(("1990Q4", "ended", 20), (alarm.Text("calibrate_to"), alarm.Text("status"), alarm.Rows("path").Count()));
        Assert.Equal((bool?)alarm["raised"], alarm.Rows("path").Any(point => point.Number("statistic") > point.Number("threshold")));
        Expect.Parts(result.Error, "passed over there: 1992Q3", "The horizon ended in 1995Q4");
        Expect.Parts((await Tool.Run($"{line} --format csv")).Output, "period,statistic,threshold,own,shared\n1991Q1,");
        Expect.Parts((await Tool.Run($"{line} --format html")).Output, "Signs of a break", "<svg");
        Expect.Parts((await Tool.Run($"{line} --format latex")).Output, "against a threshold of");
    }

    [Theory]
    [InlineData("--calibrate-to 1990", "both `--calibrate-to` and `--monitor-periods`")]
    [InlineData("--calibrate-to 2005 --monitor-periods 8", "1973Q1 to 1998Q4")]
    [InlineData("--calibrate-to 1974 --monitor-periods 8", "Give a later `--calibrate-to`")]
    [InlineData("--calibrate-to spring --monitor-periods 8", "Write it like")]
    [InlineData("--calibrate-to 1990 --monitor-periods 0", "`--monitor-periods` is 0")]
    [InlineData("--calibrate-to 1990 --monitor-periods 8 --false-alarms 0.01", "at least 399")]
    [InlineData("--calibrate-to 1990 --monitor-periods 8 --trend none", "has a constant")]
    public async Task What_cannot_be_monitored_is_refused(string options, string cause) => (await Tool.Run($"{Monitor} {options}")).IsRefusal(cause);
}
