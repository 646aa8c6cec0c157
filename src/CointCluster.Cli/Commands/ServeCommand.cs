using CointCluster.Silo.Serving;

namespace CointCluster.Cli.Commands;

internal sealed class ServeCommand : ToolCommand
{
    private readonly Flag<ServerSettings> _settings;

    public ServeCommand()
        : base(
            "serve",
            "Run a silo that stores panels, keeps models estimated, runs jobs and answers HTTP.",
            "serve",
            "serve --data /var/lib/cointcluster --urls http://127.0.0.1:8080",
            "serve --postgres \"Host=127.0.0.1;Database=cointcluster;Username=cointcluster\" --redis 127.0.0.1:6379 --silo-port 11112 --gateway-port 30001") =>
        _settings = ServerSettings.Flags(Options);

    public override async Task RunAsync(Arguments arguments, Session session, CancellationToken cancellation)
    {
        var settings = _settings(arguments);
        await using var server = await Server.Start(settings, cancellation);
        session.Terminal.Say(
            "ready",
            $"HTTP at {string.Join(", ", server.Urls)}; --cluster {new System.Net.IPEndPoint(settings.Address, settings.GatewayPort)}; " +
            $"stored in {server.Storage}");
        await server.RunUntil(cancellation);
    }
}
