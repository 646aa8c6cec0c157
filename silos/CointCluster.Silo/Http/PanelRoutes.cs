using CointCluster.Client;
using CointCluster.Data;
using CointCluster.Data.Formats;
using CointCluster.Data.Options;
using CointCluster.Reports;
using CointCluster.Silo.Views;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace CointCluster.Silo.Http;

internal static class PanelRoutes
{
    /// <summary>The media types of data, in the order of <see cref="DataFormat"/>.</summary>
    private static readonly string[] MediaTypes =
        ["text/csv", "application/json", "application/vnd.apache.arrow.file", "application/vnd.apache.arrow.stream", "application/vnd.apache.parquet"];

    public static readonly OptionSet AppendSet = [];

    private static readonly OptionSet ExportSet = [];
    private static readonly Flag<AppendOptions> Batch = AppendOptions.Flags(AppendSet);
    private static readonly Flag<string?> Name = AppendSet.Text("--name", "NAME", "What to call the batch's single variable.");
    private static readonly Flag<long?> Version = ExportSet.Integer("--version", "VERSION", "Default: the latest.");
    private static readonly Flag<DataFormat?> Format =
        ExportSet.Choice<DataFormat>("--format", "Default csv, or what the Accept header asks for.");

    public static void Map(RouteGroupBuilder panels)
    {
        panels.MapGet("", List).WithSummary("Lists the panels.").Answers("PanelList");
        panels.MapGet("/{panel}", Describe).WithSummary("Describes a panel.").Answers("Panel");
        panels.MapDelete("/{panel}", Delete).WithSummary("Removes a panel, with its versions, models and results.").Produces(StatusCodes.Status204NoContent);
        panels.MapPost("/{panel}/observations", Append).RequireRateLimiting(Api.Uploads)
            .WithSummary("Stores a batch, and answers once it is durable.")
            .TakesParameters(AppendSet)
            .TakesFile([.. MediaTypes, "application/octet-stream"])
            .Answers("Receipt");
        panels.MapGet("/{panel}/observations", Export)
            .WithSummary("Exports a version.")
            .TakesParameters(ExportSet)
            .Produces<string>(StatusCodes.Status200OK, MediaTypes[0], MediaTypes[1..]);
    }

    private static async Task<IResult> List(CointClusterClient client, CancellationToken cancellation)
    {
        var panels = await client.Panels.ListAsync(cancellation);
        return Exchange.Json(json => json.Named("panels", panels));
    }

    private static async Task<IResult> Describe(string panel, CointClusterClient client, CancellationToken cancellation)
    {
        var description = await client.Panels.DescribeAsync(panel, cancellation);
        return Exchange.Json(json => PanelViews.Write(json, description));
    }

    private static async Task<IResult> Delete(string panel, CointClusterClient client, CancellationToken cancellation)
    {
        await client.Panels.DeleteAsync(panel, cancellation);
        return Results.NoContent();
    }

    private static async Task<IResult> Append(
        string panel, [FromHeader(Name = "Idempotency-Key")] string? key, HttpRequest request, CointClusterClient client, CancellationToken cancellation)
    {
        var parameters = request.Parameters(AppendSet);
        var options = Batch(parameters) with { IdempotencyKey = key, Name = Name(parameters) };
        ModelOptions.Require(
            request.ContentType?.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase) != true,
            "The batch came as a form. Send the file itself as the body, as `curl --data-binary @FILE` does.");
        var body = await request.Body(InputLimits.RequestBytes);
        var receipt = await client.Panels.Append(panel, [() => new Source("The batch", body, InputLimits.RequestBytes)], options, cancellation);
        return Exchange.Json(json => json.Fields(receipt));
    }

    private static async Task<IResult> Export(string panel, HttpRequest request, CointClusterClient client, CancellationToken cancellation)
    {
        var (parameters, accepted) = (request.Parameters(ExportSet), request.Headers.Accept.ToString());
        var format = Format(parameters) ?? (DataFormat)Math.Max(Array.FindIndex(MediaTypes, accepted.Contains), 0);
        var table = (await client.Panels.Fetch(panel, Version(parameters), null, cancellation)).AsTable(panel);
        return Results.Stream(
            body => TableWriter.Write(table, format, body, cancellation), MediaTypes[(int)format] + (format <= DataFormat.Json ? "; charset=utf-8" : ""));
    }
}
