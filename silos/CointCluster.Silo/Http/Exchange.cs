using System.Text.Json;
using CointCluster.Data;
using CointCluster.Data.Options;
using CointCluster.Reports;
using Microsoft.AspNetCore.Http;

namespace CointCluster.Silo.Http;

/// <summary>Reads bodies and parameters, and makes answers, in the same way for every route.</summary>
internal static class Exchange
{
    /// <summary>The limit on a body of options, with room for the matrices of the largest design.</summary>
    private const long OptionBytes = 16 << 20;

    /// <summary>Reads a request's body. Memory is taken as the bytes arrive, not on the word of the header.</summary>
    public static async Task<ArraySegment<byte>> Body(this HttpRequest request, long limit)
    {
        void Check(long length)
        {
            if (length > limit)
                throw new BadHttpRequestException(
                    $"The body is over the limit of {InputLimits.InWords(limit)}. Split it.", StatusCodes.Status413PayloadTooLarge);
        }

        Check(request.ContentLength ?? 0);
        using var body = new MemoryStream();
        var buffer = new byte[1 << 14];
        for (int read; (read = await request.Body.ReadAsync(buffer, request.HttpContext.RequestAborted)) > 0;)
        {
            Check(body.Length + read);
            body.Write(buffer, 0, read);
        }

        return new ArraySegment<byte>(body.GetBuffer(), 0, (int)body.Length);
    }

    public static async Task<OrderedDictionary<string, Given?>> Fields(this HttpRequest request) =>
        OptionSet.ReadFields(await request.Body(OptionBytes), "The body");

    public static Arguments Parameters(this HttpRequest request, OptionSet options) =>
        options.Bind(request.Query.ToDictionary(field => field.Key, Given? (field) => new Given([.. field.Value.OfType<string>()])));

    /// <summary>Refuses parameters on a route that takes none. Ignoring one could delete a whole panel where one version was meant.</summary>
    public static ValueTask<object?> RefuseStrayParameters(EndpointFilterInvocationContext context, EndpointFilterDelegate next) =>
        context.HttpContext.Request.Query.Keys.FirstOrDefault() is { } name && context.HttpContext.GetEndpoint()?.Metadata.GetMetadata<OptionSet>() is null
            ? throw new InvalidInputException($"This route takes no parameters, and was given `{Data.Tables.Cell.Excerpt(name)}`. Remove it.")
            : next(context);

    public static IResult Json(Action<Utf8JsonWriter> fields, int status = StatusCodes.Status200OK) =>
        Results.Text(JsonOutput.Encode(fields, indented: true).Span, "application/json; charset=utf-8", status);
}
