using System.Security.Cryptography;
using System.Text;
using CointCluster.Silo.Serving;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;

namespace CointCluster.Silo.Http;

/// <summary>Lets in requests that bear the token; with no token set, only those that no foreign web page could have sent.</summary>
internal sealed class Gate(RequestDelegate next, string token)
{
    /// <summary>The dashboard's path, where the token may also be the password of a browser's prompt, since a followed link bears no token.</summary>
    public const string Dashboard = "/orleans";

    private readonly byte[]? _digest = token.Length == 0 ? null : Digest(token);

    public Task InvokeAsync(HttpContext context)
    {
        var (request, headers) = (context.Request, context.Response.Headers);
        (headers.XContentTypeOptions, headers.CacheControl) = ("nosniff", "no-store");
        if (_digest is null)
        {
            var origin = request.Headers.Origin;
            return ServerSettings.IsLoopback(request.Host.Host)
                && (origin.Count == 0 || $"{request.Scheme}://{request.Host}".Equals(origin, StringComparison.OrdinalIgnoreCase))
                ? next(context)
                : Problems.Write(
                    context,
                    StatusCodes.Status403Forbidden,
                    "Without a token, this server answers only under its loopback name, and only its own page. Set COINTCLUSTER_TOKEN on it.");
        }

        var isDashboard = request.Path.StartsWithSegments(Dashboard, StringComparison.OrdinalIgnoreCase);
        if ((!isDashboard && context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null)
            || (Offered(request, isDashboard) is { } offered && CryptographicOperations.FixedTimeEquals(Digest(offered), _digest)))
        {
            return next(context);
        }

        headers.WWWAuthenticate = isDashboard ? "Basic realm=\"Any name, and the token as the password\"" : "Bearer";
        return Problems.Write(context, StatusCodes.Status401Unauthorized, "The token is missing or wrong. Send the header `Authorization: Bearer TOKEN`.");
    }

    /// <summary>A token's digest. Digests are compared, so that the time taken tells nothing of the token, not even its length.</summary>
    private static byte[] Digest(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private static string? Offered(HttpRequest request, bool orPassword) => request.Headers.Authorization is [{ } header]
        && header.Split(' ', 2, StringSplitOptions.TrimEntries) is [var scheme, var value]
        ? scheme.ToUpperInvariant() switch
        {
            "BEARER" => value,
            "BASIC" when orPassword && System.Buffers.Text.Base64.IsValid(value) => Encoding.UTF8.GetString(Convert.FromBase64String(value)).Split(':', 2)[^1],
            _ => null,
        }
        : null;
}
