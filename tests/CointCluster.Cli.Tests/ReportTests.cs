using System.Xml.Linq;

namespace CointCluster.Cli.Tests;

public class ReportTests
{
    private static readonly string Parity = $"\"{Repository.Parity}\" --model ls~ld";

    private static readonly string Awkward =
        File.ReadAllText(Repository.Panel3).Replace("A,", "<script>alert(1)</script>,").Replace("B,", "A&B_1%,").Replace("C,", @"[x]|\input{y}_{z},");

    [Theory]
    [InlineData("latex", @"\textless{}script\textgreater{}alert(1)", @"A\&B\_1\%", @"{}[x]\textbar{}\textbackslash{}input\{y\}", @"\toprule")]
    [InlineData("markdown", "&lt;script&gt;alert(1)", @"A\&B\_1%", @"\[x\]\|\\input{y}", "| --: |")]
    [InlineData("html", "&lt;script&gt;alert(1)", "A&amp;B_1%", @"[x]|\input{y}_{z}", "<svg")]
    public async Task Names_stay_text(string format, params string[] parts)
    {
        foreach (var command in new[]
        {
            "estimate - --model y~x --bootstrap 39",
            "estimate - --model y~x --method dols,fmols --bootstrap 0",
            "test rank - --variables y,x",
        })
        {
            var output = (await Tool.Run($"{command} --format {format}", Awkward)).Output;
            Expect.Parts(output, parts);
            Assert.DoesNotContain("<script", output, StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData(
        "estimate PARITY --bootstrap 99 --recursive --rolling 100",
        "Slopes of ld",
        "over time",
        "Long-run correlations",
        "Equilibrium errors",
        "the homogeneity test",
        "Warnings",
        "seed")]
    [InlineData("estimate PARITY --method johansen --units AUS", "Slopes of ld", "Equilibrium errors", "Loadings")]
    [InlineData("estimate PARITY --method rdsur,fmols --bootstrap 0", "by method")]
    [InlineData("test cointegration PARITY --bootstrap 0", "Panel tests", "engle-granger")]
    [InlineData("simulate mark-ogaki-sul --case I --periods 50 --replications 50", "Errors of the estimates", "Rejection rates")]
    public async Task A_report_stands_beside_the_usual_output(string command, params string[] parts)
    {
        using var folder = new TempFolder();
        command = command.Replace("PARITY", Parity) + " --format json";
        Assert.Equal(await Tool.Run(command), await Tool.Run($"{command} --report \"{folder.PathOf("report.html")}\""));
        var html = File.ReadAllText(folder.PathOf("report.html"));
        Expect.Parts(html, [.. parts, $"cointcluster {command.Split(' ')[0]}"]);
        Assert.DoesNotMatch("(src|href)=\"(?!data:)|NaN|Infinity", System.Text.RegularExpressions.Regex.Replace(html, "base64,[^\"]*", ""));
        Assert.All(
            html.Split("<svg").Skip(1),
            svg => Assert.NotEmpty(XElement.Parse($"<svg{svg[..svg.IndexOf("</svg>", StringComparison.Ordinal)]}</svg>").Elements()));
    }

    [Theory]
    [InlineData("--rolling 90", 15, "1973Q4")]
    [InlineData("--recursive --rolling 90", 15, "1973Q1")]
    public async Task A_window_is_the_estimate_on_its_periods(string option, int count, string first)
    {
        var command = $"estimate {Parity} --bootstrap 19 --format json";
        var windows = (await Tool.Run($"{command} {option}")).Json.Rows("windows").ToList();
        Assert.Equal((count, first, "1996Q1", "1998Q4"), (windows.Count, windows[3].Text("first"), windows[3].Text("last"), windows[^1].Text("last")));
        var alone = (await Tool.Run($"{command} --from {first} --to 1996Q1")).Json;
        Assert.All(["coefficients", "pooled", "tests"], field => Assert.Equal(alone[field]!.ToJsonString(), windows[3][field]!.ToJsonString()));
    }

    [Theory]
    [InlineData(500, "longer than the 104 periods")]
    [InlineData(3, "No window of 3 periods")]
    public async Task A_window_that_cannot_work_is_refused(int length, string cause) =>
        (await Tool.Run($"estimate {Parity} --bootstrap 0 --rolling {length}")).IsRefusal(cause);
}
