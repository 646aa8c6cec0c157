using CointCluster.Contracts;
using Microsoft.Extensions.Logging;
using Orleans.Placement;

namespace CointCluster.Grains.Models;

/// <remarks>The panel's grain names its silo with a placement hint. Its work runs off its scheduler.</remarks>
[RandomPlacement]
internal sealed class ModelGrain(ILogger<ModelGrain> log) : ServiceGrain, IModelGrain
{
    private ModelTracker? _tracker;
    private Task _running = Task.CompletedTask;
    private bool _lookAgain;

    public Task Wake(string panel, string name, string? cause)
    {
        if (_tracker is null)
        {
            _tracker = new ModelTracker(new ModelKey(panel, name, this.GetPrimaryKeyString()), Store.Models, GrainContext, log);
            Ending.Register(_tracker.End);
        }

        _tracker.NoteChange(cause);
        _lookAgain = true;
        DelayDeactivation(Pin.Life);
        if (_running.IsCompleted)
            _running = Keep(_tracker, Ending);
        _running.Ignore();
        return Task.CompletedTask;
    }

    public Task Stop() => End();

    private async Task Keep(ModelTracker tracker, CancellationToken ending)
    {
        while (_lookAgain)
        {
            _lookAgain = false;
            await Task.Run(() => tracker.Run(ending), ending);
        }
    }
}
