using System.Diagnostics.CodeAnalysis;

namespace CointCluster.Grains.Panels;

/// <summary>Lets asynchronous work through one piece at a time.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The semaphore makes no handle, and work may outlast the grain.")]
internal sealed class Turn
{
    private readonly SemaphoreSlim _gate = new(1);

    public async Task<T> Take<T>(Func<Task<T>> work)
    {
        await _gate.WaitAsync();
        try
        {
            return await work();
        }
        finally
        {
            _gate.Release();
        }
    }
}
