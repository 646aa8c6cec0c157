using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json.Nodes;

namespace CointCluster.Server.Tests;

/// <summary>Two silos behind a token, watched by the Aspire dashboard and by Prometheus.</summary>
public class MonitoringTests
{
    private const string Token = "a-token-for-the-tests";

    private static readonly string Deploy = Path.Combine(Repository.Root, "deploy", "monitoring");

    [NeedsFact("promtool")]
    public async Task The_alert_rules_pass_their_tests() =>
        Expect.Parts(await Child.Run(["promtool", "test", "rules", Path.Combine(Deploy, "alerts.test.yml")]), "SUCCESS");

    [NeedsFact("postgres", "redis-server", "prometheus", Programs.Aspire)]
    public async Task One_trace_spans_both_silos_and_every_dashboard_query_has_data()
    {
        using var folder = new TempFolder();
        var port = Programs.FreePorts(4);
        string Url(int offset) => $"http://127.0.0.1:{port + offset}";
        using var receiver = new Child(
            [Programs.Aspire],
            ("ASPNETCORE_URLS", Url(0)), ("ASPIRE_DASHBOARD_OTLP_ENDPOINT_URL", Url(1)), ("ASPIRE_DASHBOARD_OTLP_HTTP_ENDPOINT_URL", Url(2)),
            ("ASPIRE_DASHBOARD_UNSECURED_ALLOW_ANONYMOUS", "true"), ("ASPIRE_DASHBOARD_TELEMETRY_OPTOUT", "true"), ("HOME", folder.PathOf("")));
        await using var cluster = new Topology();
        await cluster.Start(
            2, ("COINTCLUSTER_TOKEN", Token), ("OTEL_EXPORTER_OTLP_ENDPOINT", Url(1)), ("OTEL_BSP_SCHEDULE_DELAY", "200"), ("OTEL_BLRP_SCHEDULE_DELAY", "200"));
        await receiver.Printing("listening");
        var api = cluster.Nodes[0].Api;
        await api.Await("/v1/cluster", view => view.Rows("silos").Count(silo => silo.Text("status") == "active") == 2);

        // The shipped configuration, aimed at these silos.
        File.Copy(Path.Combine(Deploy, "alerts.yml"), folder.PathOf("alerts.yml"));
        var settings = File.ReadAllText(Path.Combine(Deploy, "prometheus.yml")).Replace("15s", "1s").Replace("/tmp/token", folder.Write([Token]))
            .Replace(
                "\"silo1:8080\", \"silo2:8080\", \"silo3:8080\"", string.Join(", ", cluster.Nodes.Select(node => $"\"{new Uri(node.Api.Url).Authority}\"")));
        using var prometheus = new Child([
            "prometheus",
            $"--config.file={folder.Write([settings])}",
            $"--storage.tsdb.path={folder.PathOf("tsdb")}",
            $"--web.listen-address=127.0.0.1:{port + 3}",
        ]);

        await api.Append("ppp", File.ReadAllText(Repository.Parity));
        await api.Track(
            "ppp", "parity", """{"model": "ls ~ ld", "leads": 1, "lags": 1, "bootstrap": 99, "calibrate_to": 1985, "monitor_periods": 9}""");
        var (job, update) = ("0af7651916cd43dd8448eb211c80319c", "1bf7651916cd43dd8448eb211c80319d");
        static (string, string) Parent(string trace) => ("traceparent", $"00-{trace}-b7ad6b7169203331-01");
        var id = (await api.Send("POST", "/v1/jobs", """{"panel": "ppp", "model": "ls ~ ld", "bootstrap": 3000}""", Parent(job))).Json.Text("id");
        await api.Get($"/v1/jobs/{id}/result");
        await api.Settled("ppp", "parity");
        var countries = File.ReadLines(Repository.Parity).Skip(1).Select(line => line.Split(',')[0]).Distinct();
        var revision = $"country,quarter,ls{string.Concat(countries.Select(country => $"\n{country},1990Q1,0.3"))}";
        await api.Send("POST", "/v1/panels/ppp/observations", revision, Parent(update));

        async Task<List<(string? Name, string Silo)>> Spans(string trace) =>
        [
            .. from resource in (await new Api(Url(0)).Get("/api/telemetry/traces?limit=1000"))["data"]?["resourceSpans"]?.AsArray() ?? []
               from scope in resource!.Rows("scopeSpans")
               from span in scope.Rows("spans")
               where span.Text("traceId") == trace
               select (span.Text("name"), resource!["resource"]!.ToJsonString()),
        ];
        foreach (var (trace, request) in new[] { (job, "POST /v1/jobs"), (update, "POST /v1/panels") })
        {
            await Programs.Until(
                async () => await Spans(trace) is var spans && spans.Exists(span => span.Name!.StartsWith(request, StringComparison.Ordinal))
                    && spans.Exists(span => span.Name == "estimate")
                    && spans.Exists(span => span.Name == "chunk")
                    && spans.Where(span => span.Name == "unit first step").DistinctBy(span => span.Silo).Count() == 2,
                $"the trace of {request} reached the coordinator, the workers, and unit grains on both silos",
                seconds: 40);
        }

        Assert.Contains(job, string.Concat(cluster.Nodes.Select(node => node.Process.Log)), StringComparison.Ordinal);
        Expect.Parts((await new Api(Url(0)).Send("GET", "/api/telemetry/logs")).Text, job);
        await prometheus.Printing("ready to receive");
        var dashboard = JsonNode.Parse(File.ReadAllText(Path.Combine(Deploy, "grafana", "dashboards", "cointcluster.json")))!;

        // A rate needs an estimate between two scrapes, and only a new value causes one.
        var revisions = 0;
        foreach (var query in dashboard.Rows("panels")
            .Where(panel => panel["targets"] is not null)
            .SelectMany(panel => panel.Rows("targets"))
            .Select(target => target.Text("expr")!))
        {
            await Programs.Until(
                async () =>
                {
                    var rows = (await new Api(Url(3)).Get($"/api/v1/query?query={Uri.EscapeDataString(query)}"))["data"]!.Rows("result");
                    if (rows.Any(row => (string?)row["value"]![1] != "NaN"))
                        return true;
                    await api.Append("ppp", $"country,quarter,ls\nAUS,1990Q1,0.2{++revisions}1");
                    await Task.Delay(500);
                    return false;
                },
                $"Prometheus had data for {query}",
                seconds: 40);
        }

        Assert.DoesNotContain("AUS", (await api.Send("GET", "/metrics")).Text, StringComparison.Ordinal);
        await CheckOrleansDashboard(api.Url);
    }

    private static async Task CheckOrleansDashboard(string url)
    {
        async Task<HttpResponseMessage> Open(string path, string? password)
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, url + path);
            request.Headers.Authorization = password is null
                ? null
                : new AuthenticationHeaderValue("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes($"anyone:{password}")));
            return await Api.Http.SendAsync(request);
        }

        foreach (var path in new[] { "/orleans/", "/orleans/DashboardCounters" })
        {
            Assert.Equal("Basic", (await Open(path, null)).Headers.WwwAuthenticate.Single().Scheme);
            Assert.Equal((HttpStatusCode.Unauthorized, HttpStatusCode.OK), ((await Open(path, "wrong")).StatusCode, (await Open(path, Token)).StatusCode));
        }

        Assert.Equal(HttpStatusCode.Unauthorized, (await Open("/v1/panels", Token)).StatusCode);
    }
}
