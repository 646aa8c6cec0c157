using CointCluster.Client;
using CointCluster.Contracts;
using CointCluster.Reports;
using CointCluster.Reports.Charts;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace CointCluster.Silo.Http;

/// <summary>The web page's own files, and the results that the page shows, drawn by the code that writes reports. No contract covers /page.</summary>
internal static class PageRoutes
{
    private const string Policy = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; base-uri 'none'; frame-ancestors 'none'";
    private const int ResultsDrawn = 200;

    public static void Map(RouteGroupBuilder site)
    {
        void Serve(string route, string type, Func<string> text) => site.MapGet(route, (HttpResponse response) =>
        {
            response.Headers.ContentSecurityPolicy = Policy;
            return Results.Text(text(), $"{type}; charset=utf-8");
        }).AllowAnonymous();

        Serve("/", "text/html", () => Resource("index.html"));
        Serve("/page/style.css", "text/css", () => HtmlPage.Style + Resource("page.css"));
        foreach (var script in typeof(PageRoutes).Assembly.GetManifestResourceNames().Where(name => name.EndsWith(".js", StringComparison.Ordinal)))
            Serve($"/page/{script}", "text/javascript", () => Resource(script));
        Serve("/page/options.js", "text/javascript", PageForms.Script);
        site.MapGet("/page/panels/{panel}/models/{name}", Model);
        site.MapGet("/page/jobs/{id:guid}", Job);
    }

    private static string Resource(string name) => Embedded.Text(typeof(PageRoutes), name);

    private static async Task<IResult> Model(string panel, string name, int? width, CointClusterClient client, CancellationToken cancellation)
    {
        var state = await client.Models.GetAsync(panel, name, cancellation);
        if (state.Result is not { } result)
            return Results.NoContent();

        // A result has a row for each unit, so a large panel's chart goes less far back.
        List<Ranged> history = [];
        for (var after = Math.Max(state.Sequence - Math.Clamp(100_000 / result.Sample.Units, 10, ResultsDrawn), 0); after < state.Sequence;)
        {
            var page = await client.Models.HistoryAsync(panel, name, after, ResultsDrawn, cancellation);
            history.AddRange(
                from past in page
                where past.Formula == state.Formula && past.IsComplete
                let slope = past.Result?.Headline
                where slope is not null
                select Ranged.Of($"{past.DataVersion}", slope));
            after = page is [.., var last] ? last.Sequence : state.Sequence;
        }

        var complete = state.IsComplete ? null : await client.Models.GetInferenceAsync(panel, name, cancellation);
        if (complete is { Result.Headline: { } inferred } && history.Count == 0)
            history.Add(Ranged.Of($"{complete.DataVersion}", inferred));
        const string Caption = "The estimate over all units, with its interval, for each version that has a complete result.";
        return Fragment(result, state.Alarm, width, drawn =>
            history.Count == 0 ? null : Plots.Path($"The slope of {result.Headline?.Term} as data arrive", Caption, history, "Version of the panel", drawn));
    }

    private static async Task<IResult> Job(Guid id, int? width, CointClusterClient client, CancellationToken cancellation) =>
        (await client.Jobs.GetAsync(id, cancellation)).Status == JobStatus.Done
            ? Fragment(await client.Jobs.WaitAsync(id, null, cancellation), null, width, _ => null)
            : Results.NoContent();

    private static IResult Fragment(Result result, Alarm? alarm, int? width, Func<int, Figure?> first)
    {
        using var html = new StringWriter();
        var page = new HtmlPage(html, Math.Clamp(width ?? HtmlPage.FullWidth, 280, 1_400));
        HtmlReport.WriteBody(page, [result], () => Report.WriteTables(page, [result], asSet: false, allUnits: false), first(page.Width), alarm);
        return Results.Text(html.ToString(), "text/html; charset=utf-8");
    }
}
