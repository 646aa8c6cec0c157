using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using CointCluster.Client;
using CointCluster.Contracts;

namespace CointCluster.Server.Tests;

[Collection(Programs.Outside)]
public class SecurityTests
{
    /// <summary>The deployment script's cluster: three silos with a token and mutual TLS.</summary>
    [NeedsFact("postgres", "redis-server", "openssl", "curl")]
    public async Task The_local_cluster_serves_only_those_with_the_token_or_a_certificate()
    {
        using var folder = new TempFolder();
        var (home, port) = (folder.PathOf(""), Programs.FreePorts(11));
        using var script = new Child(["bash", Deploy("local-cluster.sh"), home], ("COINTCLUSTER", string.Join(' ', Tool.Command)), ("BASE_PORT", $"{port}"));
        await script.Printing("ready:");
        await Child.Run(["bash", Deploy("make-certificates.sh"), folder.PathOf("foreign")]);
        ClusterTls Tls(string set) => new(folder.PathOf($"{set}/client.pem"), folder.PathOf($"{set}/client.key"), folder.PathOf($"{set}/ca.pem"));

        var (url, token) = ($"http://127.0.0.1:{port}", File.ReadAllText(folder.PathOf("token")).Trim());
        foreach (var path in new[] { "/v1/panels", "/v1/jobs", "/metrics", "/openapi/v1.json", "/unknown" })
        {
            (await new Api(url).Send("GET", path)).IsProblem(401, "Bearer");
            (await new Api(url, token[..^1]).Send("GET", path)).IsProblem(401, "Bearer");
        }

        Assert.Equal(("ok\n", "ok\n"), ((await new Api(url).Send("GET", "/healthz")).Text, (await new Api(url).Send("GET", "/readyz")).Text));
        Assert.Equal(1, await new Api(url, token).Append("p", "t,y\n1,1"));
        Expect.Parts(await Child.Run(["bash", "-c", $". '{home}/env' && {string.Join(' ', Tool.Command)} panels --format csv"]), "p,1,1");

        foreach (var tls in new[] { null, Tls("foreign") })
        {
            Assert.Equal(
                ClusterFault.Unavailable,
                (await Assert.ThrowsAsync<ClusterException>(() => ClusterConnection.ConnectAsync($"127.0.0.1:{port + 8}", tls))).Fault);
        }

        // A caller that trusts the silo is still turned away, at the silo's port and at the gateway.
        foreach (var listening in new[] { port + 5, port + 8 })
        {
            Assert.True(await IsGreeted(listening, Tls("certs").LoadCertificate()));
            Assert.False(await IsGreeted(listening, Tls("foreign").LoadCertificate()));
            Assert.False(await IsGreeted(listening, null));
        }

        // A silo with the stores' password, and no certificate, never becomes a member.
        var secret = File.ReadAllText(folder.PathOf("secret")).Trim();
        using (var intruder = new Node(
            ["--postgres", $"postgres://cointcluster:{secret}@127.0.0.1:{port + 3}/postgres", "--redis", $"redis://:{secret}@127.0.0.1:{port + 4}"]))
        {
            Assert.DoesNotContain("ready:", (await intruder.Launch().Printing("Failed to get ping responses")).Log);
        }

        Assert.Equal(0, await script.Stop());
    }

    private static string Deploy(string file) => Path.Combine(Repository.Root, "deploy", file);

    /// <summary>Whether a silo keeps the connection open after the handshake.</summary>
    private static async Task<bool> IsGreeted(int port, X509Certificate2? certificate)
    {
        using var socket = new TcpClient("127.0.0.1", port);
        await using var stream = new SslStream(socket.GetStream());
        try
        {
            await stream.AuthenticateAsClientAsync(new SslClientAuthenticationOptions
            {
                TargetHost = "localhost",
                RemoteCertificateValidationCallback = (_, presented, _, _) => presented?.Subject == "CN=cointcluster-silo",
                LocalCertificateSelectionCallback = certificate is null ? null : (_, _, _, _, _) => certificate,
            });
            return await stream.ReadAsync(new byte[1]).AsTask().WaitAsync(TimeSpan.FromSeconds(2)) > 0;
        }
        catch (TimeoutException)
        {
            return true;
        }
        catch (Exception error) when (error is IOException or System.Security.Authentication.AuthenticationException)
        {
            return false;
        }
    }
}
