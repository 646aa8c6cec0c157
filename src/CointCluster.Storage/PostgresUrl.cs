using Npgsql;

namespace CointCluster.Storage;

/// <summary>Reads a <c>postgres://</c> URL, whose parameters have libpq's names or Npgsql's.</summary>
internal static class PostgresUrl
{
    /// <summary>The longest wait that Npgsql accepts, in seconds.</summary>
    private const int LongestTimeout = 1_024;

    private static readonly Dictionary<string, string> NpgsqlNames = new()
    {
        ["dbname"] = "Database",
        ["user"] = "Username",
        ["application_name"] = "Application Name",
        ["fallback_application_name"] = "Application Name",
        ["channel_binding"] = "Channel Binding",
        ["client_encoding"] = "Client Encoding",
        ["gssencmode"] = "GSS Encryption Mode",
        ["keepalives_idle"] = "TCP Keepalive Time",
        ["keepalives_interval"] = "TCP Keepalive Interval",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslpassword"] = "SSL Password",
        ["sslnegotiation"] = "SSL Negotiation",
        ["sslrootcert"] = "Root Certificate",
    };

    public static NpgsqlConnectionStringBuilder Read(Uri url)
    {
        var user = Array.ConvertAll(url.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = url.IdnHost,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Database = Uri.UnescapeDataString(url.AbsolutePath.Trim('/')),
            Username = user[0],
            Password = user.ElementAtOrDefault(1),
        };
        foreach (var parameter in url.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            var parts = Array.ConvertAll(parameter.Split('=', 2), Uri.UnescapeDataString);
            if (parts is [var name, var value])
                Set(settings, name.Replace('+', ' '), value);
        }

        return settings;
    }

    private static void Set(NpgsqlConnectionStringBuilder settings, string name, string value)
    {
        try
        {
            switch (name)
            {
                case "sslmode":
                    settings[name] = value.Replace("-", "", StringComparison.Ordinal);
                    break;
                case "sslrootcert" when value == "system":
                    settings.SslMode = SslMode.VerifyFull;
                    break;
                case "connect_timeout":
                    settings.Timeout = Math.Clamp(int.Parse(value, System.Globalization.CultureInfo.InvariantCulture), 0, LongestTimeout);
                    break;
                case "keepalives":
                    settings.TcpKeepAlive = value != "0";
                    break;
                case "target_session_attrs" when value is "any" or "read-write" or "primary":
                    // These choose among several hosts, and a URL here has one.
                    break;
                default:
                    settings[NpgsqlNames.GetValueOrDefault(name, name)] = value;
                    break;
            }
        }
        catch (Exception error) when (error is ArgumentException or FormatException or OverflowException or KeyNotFoundException)
        {
            // The value is not repeated, since it may be a password.
            throw new InvalidInputException($"`--postgres` has the parameter '{name}', which is not known or has a bad value. Mend it, or leave it out.");
        }
    }
}
