using System.Globalization;
using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using System.Text;
using CointCluster.Client;
using CointCluster.Contracts;
using CointCluster.Data.Options;
using CointCluster.Reports;
using CointCluster.Silo.Views;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Hosting;

namespace CointCluster.Silo.Http;

internal static class ModelRoutes
{
    /// <summary>The time between an event stream's signs of life. Proxies close a stream that is silent for long.</summary>
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(15);

    public static readonly OptionSet TrackSet = [];

    private static readonly OptionSet PageSet = [];
    private static readonly Flag<TrackedModel> Definition = TrackedModel.Flags(TrackSet);
    private static readonly Flag<long?> After = PageSet.Integer("--after", "SEQUENCE", "The last result already seen. Default 0.");
    private static readonly Flag<int?> Limit = PageSet.Count("--limit", "The most results on the page. Default 100.");

    public static void Map(RouteGroupBuilder models)
    {
        models.MapPut("/{name}", Track).WithSummary("Tracks a model, or redefines it.").TakesFields(TrackSet).Answers("Model");
        models.MapGet("/{name}", Latest).WithSummary("The latest result.").Answers("Model");
        models.MapGet("/{name}/inference", Inference).WithSummary("The newest complete result, with its bootstrap.").Answers("Model");
        models.MapDelete("/{name}", Delete).WithSummary("Removes a model and its results.").Produces(StatusCodes.Status204NoContent);
        models.MapGet("/{name}/history", History).WithSummary("Past results, oldest first.").TakesParameters(PageSet).Answers("History");
        models.MapGet("/{name}/events", Events)
            .WithSummary("The latest result and each new one, as server-sent events.")
            .Produces<string>(StatusCodes.Status200OK, "text/event-stream");
    }

    private static async Task<IResult> Track(string panel, string name, HttpRequest request, CointClusterClient client, CancellationToken cancellation)
    {
        await client.Models.TrackAsync(panel, name, Definition(TrackSet.Bind(await request.Fields())), cancellation);
        return await Latest(panel, name, client, cancellation);
    }

    private static async Task<IResult> Latest(string panel, string name, CointClusterClient client, CancellationToken cancellation)
    {
        var state = await client.Models.GetAsync(panel, name, cancellation);
        return Exchange.Json(json => ModelViews.Write(json, state));
    }

    private static async Task<IResult> Inference(string panel, string name, CointClusterClient client, CancellationToken cancellation)
    {
        var state = await client.Models.GetInferenceAsync(panel, name, cancellation) ?? throw new ClusterException(
            ClusterFault.NotFound, $"The model '{name}' has no complete result yet. Its `status` says whether one is on its way.");
        return Exchange.Json(json => ModelViews.Write(json, state));
    }

    private static async Task<IResult> Delete(string panel, string name, CointClusterClient client, CancellationToken cancellation)
    {
        await client.Models.DeleteAsync(panel, name, cancellation);
        return Results.NoContent();
    }

    private static async Task<IResult> History(string panel, string name, HttpRequest request, CointClusterClient client, CancellationToken cancellation)
    {
        var parameters = request.Parameters(PageSet);
        var (page, states) = await client.Models.History(panel, name, After(parameters) ?? 0, Limit(parameters) ?? 100, cancellation);
        return Exchange.Json(json => ModelViews.Write(json, states, states is [.., var last] && last.Sequence < page.Sequence ? last.Sequence : null));
    }

    private static async Task Events(
        string panel,
        string name,
        [FromHeader(Name = "Last-Event-ID")] string? lastEvent,
        HttpContext context,
        CointClusterClient client,
        IHostApplicationLifetime lifetime)
    {
        long? after = string.IsNullOrEmpty(lastEvent) ? null
            : long.TryParse(lastEvent, CultureInfo.InvariantCulture, out var sequence) ? sequence
            : throw Flags.Unreadable("Last-Event-ID", lastEvent, "the id of the last event received");
        await client.Models.GetAsync(panel, name, context.RequestAborted);
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, lifetime.ApplicationStopping);
        context.Response.ContentType = "text/event-stream";
        await context.Response.Body.FlushAsync(ending.Token);
        try
        {
            await SseFormatter.WriteAsync(
                Items(client.Models.WatchAsync(panel, name, after, ending.Token), context.Response, ending.Token), context.Response.Body, ending.Token);
        }
        catch (Exception error) when (error is OperationCanceledException or ClusterException)
        {
            // The stream ends. A client that connects again learns why, or carries on from its last event.
        }
    }

    private static async IAsyncEnumerable<SseItem<string>> Items(
        IAsyncEnumerable<ModelState> states, HttpResponse response, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var cursor = states.GetAsyncEnumerator(cancellation);
        while (true)
        {
            var next = cursor.MoveNextAsync().AsTask();
            while (await Task.WhenAny(next, Task.Delay(Heartbeat, cancellation)) != next)
                await response.WriteAsync(":\n\n", cancellation);
            if (!await next)
                yield break;
            var state = cursor.Current;
            yield return new SseItem<string>(Encoding.UTF8.GetString(JsonOutput.Encode(json => ModelViews.Write(json, state), indented: false).Span).TrimEnd())
            {
                EventId = state.Sequence.ToString(CultureInfo.InvariantCulture),
            };
        }
    }
}
