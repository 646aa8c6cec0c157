using System.Diagnostics.CodeAnalysis;
using System.Runtime.ExceptionServices;

namespace CointCluster.Storage;

/// <summary>Lets work on the database through one piece at a time.</summary>
/// <remarks>Those who waited through an outage fail with it. Otherwise each would wait out a timeout of its own, after all the others'.</remarks>
[SuppressMessage("Design", "CA1001", Justification = "The semaphore makes no handle, and work may outlast its owner.")]
internal sealed class Turn
{
    private readonly SemaphoreSlim _gate = new(1);
    private volatile ExceptionDispatchInfo? _outage;

    public async Task<T> Take<T>(Func<Task<T>> work)
    {
        var before = _outage;
        await _gate.WaitAsync();
        try
        {
            if (_outage != before)
                _outage?.Throw();
            return await Watch(work);
        }
        finally
        {
            _gate.Release();
        }
    }

    private async Task<T> Watch<T>(Func<Task<T>> work)
    {
        try
        {
            return await work();
        }
        catch (Exception error) when (error.IsOutage() && !error.IsDiskFault())
        {
            _outage = ExceptionDispatchInfo.Capture(error);
            throw;
        }
    }
}
