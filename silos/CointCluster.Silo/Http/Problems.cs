using CointCluster.Contracts;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace CointCluster.Silo.Http;

/// <summary>Gives every error the form of RFC 9457.</summary>
internal sealed partial class Problems(RequestDelegate next, ILogger<Problems> log)
{
    public static Task Write(HttpContext context, int status, string detail)
    {
        if (status is StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable)
            context.Response.Headers.RetryAfter = "5";
        return Results.Problem(detail, statusCode: status).ExecuteAsync(context);
    }

    public async Task InvokeAsync(HttpContext context)
    {
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: >= 400 and var status })
            {
                await Write(context, status, status == StatusCodes.Status429TooManyRequests
                    ? "Too many uploads are waiting. Try again shortly."
                    : "No route takes this path, method and parameters. /openapi/v1.json lists them.");
            }
        }
        catch (Exception error)
        {
            if (context.RequestAborted.IsCancellationRequested || context.Response.HasStarted)
            {
                context.Abort();
                return;
            }

            var status = Status(error);
            if (status == StatusCodes.Status500InternalServerError)
                Failed(log, error);
            await Write(context, status, error is InvalidInputException or BadHttpRequestException or ClusterException
                ? error.Message
                : "The request failed. The server's log says why.");
        }
    }

    private static int Status(Exception error) => error switch
    {
        InvalidInputException => StatusCodes.Status400BadRequest,
        BadHttpRequestException bad => bad.StatusCode,
        ClusterException { Fault: ClusterFault.NotFound } => StatusCodes.Status404NotFound,
        ClusterException { Fault: ClusterFault.KeyReused } => StatusCodes.Status422UnprocessableEntity,
        ClusterException { Fault: ClusterFault.QueueFull } => StatusCodes.Status429TooManyRequests,
        ClusterException { Fault: ClusterFault.Unavailable } => StatusCodes.Status503ServiceUnavailable,
        _ => StatusCodes.Status500InternalServerError,
    };

    [LoggerMessage(LogLevel.Error, "A request failed.")]
    private static partial void Failed(ILogger log, Exception error);
}
