using System.Collections.Concurrent;
using PuppeteerSharp;

namespace CointCluster.Server.Tests;

/// <summary>The page and the report, in headless Chromium.</summary>
public class PageTests
{
    private const string Script = "<script>alert(1)</script>", Symbols = "A&B_1%";

    private readonly ConcurrentQueue<string> _faults = [];

    [NeedsFact("chromium")]
    public async Task A_user_uploads_tracks_appends_and_sees_the_chart_change()
    {
        using var folder = new TempFolder();
        var lines = File.ReadLines(Repository.Parity).Select(line => line.Replace("AUS", Script).Replace("AUT", Symbols)).ToList();
        await using var server = new Topology();
        await server.Start(1);
        var url = server.Nodes[0].Api.Url;
        await using var browser = await Launch(folder);
        var page = await Open(browser, url, "There are no panels yet");

        await (await page.WaitForSelectorAsync("input[type=file]")).UploadFileAsync(folder.Write(lines.Where(line => !line.Contains("1998Q4"))));
        await page.TypeAsync("input[name=panel]", "ppp\n");
        await Shows(page, "17 units, 103 periods", Script, Symbols, "No model is tracked yet");
        await page.TypeAsync("input[name=model]", "ls ~ ld\n");
        await Shows(page, "ready version 1", "as data arrive", Script, Symbols);
        const string Chart = "document.querySelector('#result figure svg').outerHTML";
        var before = await page.EvaluateExpressionAsync<string>(Chart);

        await (await page.WaitForSelectorAsync("input[type=file]")).UploadFileAsync(folder.Write(lines.Where((line, i) => i == 0 || line.Contains("1998Q4"))));
        await page.FocusAsync("button[type=submit]");
        await page.Keyboard.PressAsync("Enter");
        await Shows(page, "ready version 2");
        Assert.NotEqual(before, await page.EvaluateExpressionAsync<string>(Chart));

        await page.SetViewportAsync(new ViewPortOptions { Width = 360, Height = 700 });
        Assert.True(await page.EvaluateExpressionAsync<bool>("document.documentElement.scrollWidth <= 360"));

        var api = server.Nodes[0].Api;
        await api.Append("watched", BreakingPanel.Rows(1, 54));
        await api.Track("watched", "m", BreakingPanel.Model);
        await page.EvaluateExpressionAsync("location.hash = '#/panels/watched/models/m'");
        await Shows(page, "No alarm in 4 of 20 periods", "Signs of a break");
        await api.Append("watched", BreakingPanel.Rows(55, 64));
        await Shows(page, "ALARM in", "The diamond is the alarm");

        await page.EvaluateExpressionAsync("location.hash = '#/panels/ppp'");
        await (await page.WaitForSelectorAsync("input[name=relation]")).TypeAsync("ls ~ ld\n");
        await Shows(page, "No slope should be trusted", "Estimators that suit", "--panel ppp", "--as-of 2");
        Assert.True(await page.EvaluateExpressionAsync<bool>("document.documentElement.scrollWidth <= 360"));

        await api.Submit("""{"design": "mark-ogaki-sul", "case": "I", "periods": 300, "replications": 100000000}""");
        await page.ClickAsync("a[href='#/jobs']");
        await (await page.WaitForSelectorAsync("td button")).EvaluateFunctionAsync("button => button.click()");
        await Shows(page, "cancelled");
        await page.ClickAsync("a[href='#/silos']");
        await Shows(page, "active", "Units held", "25", "Serves this page");

        var report = folder.PathOf("report.html");
        Assert.Equal(0, (await Tool.Run($"estimate \"{folder.Write(lines)}\" --model ls~ld --bootstrap 99 --rolling 100 --report \"{report}\"")).Code);
        await Shows(
            await Open(browser, new Uri(report).AbsoluteUri, "Long-run correlations"),
            Script,
            Symbols,
            "Equilibrium errors",
            "Bootstrap against asymptotics",
            "over time");
        Assert.Empty(_faults);
    }

    [NeedsFact("chromium")]
    public async Task The_page_asks_for_the_token_and_says_what_went_wrong()
    {
        using var folder = new TempFolder();
        await using var server = new Topology();
        await server.Start(1, ("COINTCLUSTER_TOKEN", "open-sesame"));
        await using var browser = await Launch(folder);
        var page = await Open(browser, server.Nodes[0].Api.Url, "needs its token");
        await page.Keyboard.TypeAsync("open-sesame\n");
        await Shows(page, "There are no panels yet");
        await (await page.WaitForSelectorAsync("input[type=file]")).UploadFileAsync(folder.Write(["unit,t,y", "A,1,1", "A,2,oops"]));
        await page.ClickAsync("button[type=submit]");
        await Shows(page, "line 3: 'oops'");
        server.Nodes[0].Dispose();
        await Shows(page, "cannot be reached");
    }

    private static Task<IBrowser> Launch(TempFolder folder) => Puppeteer.LaunchAsync(new LaunchOptions
    {
        ExecutablePath = Programs.Find("chromium"),
        UserDataDir = folder.PathOf("browser"),
        Args = ["--no-sandbox", "--no-proxy-server", "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\""],
        Timeout = 120_000,
    });

    private static async Task Shows(IPage page, params string[] texts)
    {
        foreach (var text in texts)
        {
            await Programs.Until(
                async () => (await page.EvaluateExpressionAsync<string>("document.body.innerText")).Contains(text), $"the page showed '{text}'", seconds: 60);
        }
    }

    private async Task<IPage> Open(IBrowser browser, string url, string text)
    {
        var page = await browser.NewPageAsync();
        page.Console += (_, heard) => _faults.Enqueue(heard.Message.Text);
        page.PageError += (_, heard) => _faults.Enqueue(heard.Message);
        page.Dialog += (_, heard) => _faults.Enqueue($"A dialog opened: {heard.Dialog.Message}");
        page.Request += (_, heard) =>
        {
            if (!heard.Request.Url.StartsWith(url, StringComparison.Ordinal) && !heard.Request.Url.StartsWith("data:", StringComparison.Ordinal))
                _faults.Enqueue($"It asked for {heard.Request.Url}");
        };
        await page.GoToAsync(url);
        await Shows(page, text);
        return page;
    }
}
