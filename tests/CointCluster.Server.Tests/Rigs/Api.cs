using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;

namespace CointCluster.Server.Tests;

internal sealed record Answer(HttpStatusCode Status, string Text, HttpResponseMessage Response)
{
    public JsonNode Json => (int)Status < 300 ? JsonNode.Parse(Text) ?? throw new InvalidDataException() : throw new HttpRequestException(Text, null, Status);

    public void IsProblem(int status, params string[] parts)
    {
        Assert.True(status == (int)Status, $"{Status}: {Text}");
        Assert.Equal("application/problem+json", Response.Content.Headers.ContentType?.MediaType);
        Expect.Parts((string?)JsonNode.Parse(Text)?["detail"] ?? "", parts);
    }
}

/// <summary>Calls one server's HTTP API.</summary>
internal sealed class Api(string url, string? token = null, HttpClient? http = null)
{
    public static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = TimeSpan.FromMinutes(2) };

    public string Url => url;

    public async Task<Answer> Send(string method, string path, object? body = null, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), url + path)
        {
            Content = body switch { string text => new StringContent(text), byte[] bytes => new ByteArrayContent(bytes), _ => null },
        };
        foreach (var (name, value) in token is null ? headers : [.. headers, ("Authorization", $"Bearer {token}")])
            request.Headers.TryAddWithoutValidation(name, value);
        var response = await (http ?? Http).SendAsync(request);
        return new Answer(response.StatusCode, await response.Content.ReadAsStringAsync(), response);
    }

    public async Task<JsonNode> Get(string path) => (await Send("GET", path)).Json;

    public async Task<long> Append(string panel, string rows, string? key = null) =>
        (long)(await Send("POST", $"/v1/panels/{panel}/observations", rows, key is null ? [] : [("Idempotency-Key", key)])).Json.Number("version");

    public async Task<JsonNode> Track(string panel, string name, string definition) =>
        (await Send("PUT", $"/v1/panels/{panel}/models/{name}", definition)).Json;

    public async Task<string> Submit(string job) => (await Send("POST", "/v1/jobs", job)).Json.Text("id") ?? "";

    /// <summary>The answer at a path, once it meets a condition.</summary>
    public async Task<JsonNode> Await(string path, Func<JsonNode, bool> condition)
    {
        JsonNode? answer = null;
        await Programs.Until(async () => condition(answer = await Get(path)), $"{path} came to the awaited state");
        return answer ?? throw new InvalidDataException();
    }

    public Task<JsonNode> Settled(string panel, string name) =>
        Await($"/v1/panels/{panel}/models/{name}", model => model.Text("status") is "ready" or "failed");

    /// <summary>The sum of a metric's series.</summary>
    public async Task<double> Metric(string name) => (await Send("GET", "/metrics")).Text.Split('\n')
        .Where(line => line.StartsWith(name + "{", StringComparison.Ordinal))
        .Sum(line => double.Parse(line[(line.LastIndexOf('}') + 2)..].Split(' ')[0], CultureInfo.InvariantCulture));
}
