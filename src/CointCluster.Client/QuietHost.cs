using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace CointCluster.Client;

/// <summary>A host inside somebody else's process, which reads no configuration, writes no log and leaves signals alone.</summary>
internal sealed class QuietHost : IHostLifetime
{
    public static HostApplicationBuilder CreateBuilder()
    {
        var builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, QuietHost>();
        return builder;
    }

    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
