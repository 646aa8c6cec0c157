using CointCluster.Contracts;
using CointCluster.Core.Blocks;
using CointCluster.Core.FirstStep;
using CointCluster.Core.Numerics;
using CointCluster.Data.Stored;
using Orleans.Placement;

namespace CointCluster.Grains.Units;

/// <remarks>Its callers name its silo with a placement hint.</remarks>
[RandomPlacement]
internal sealed class UnitGrain : Grain, IUnitGrain, IIncomingGrainCallFilter
{
    /// <summary>Costly work on more cells than this leaves the thread pool, which must keep answering.</summary>
    private const int ManyCells = 50_000;

    /// <summary>Such work takes turns on the cores, which also bounds its memory.</summary>
    private static readonly SemaphoreSlim Threads = new(Environment.ProcessorCount);

    private readonly Dictionary<string, Holding> _holdings = [];
    private readonly HashSet<string> _forgotten = [];
    private Guid _writer;
    private int _calls;

    private StoredUnits Stored
    {
        get;
        set
        {
            CensusGrain.Count(value.Units.Count - field.Units.Count);
            field = value;
        }
    } = StoredUnits.Empty;

    public async Task Invoke(IIncomingGrainCallContext context)
    {
        _calls++;
        try
        {
            await context.Invoke();
        }
        finally
        {
            _calls--;
        }
    }

    public Task<bool> IsBusy() => Task.FromResult(_calls > 1);

    public Task<bool> Start(Guid writer, SiloAddress? home)
    {
        _writer = writer;
        Stored = StoredUnits.Empty;
        if (home is null || home.Equals(GrainContext.Address.SiloAddress))
            return Task.FromResult(true);
        Silos.Prefer(home);
        MigrateOnIdle();
        return Task.FromResult(false);
    }

    public async Task<Envelope<BlockSurvey>?> Advance(Guid writer, Cargo cells, Pin? pin)
    {
        if (writer != _writer)
            throw Outage.StateLost();
        Stored = Stored.With(new CellRuns(await cells.Open(GrainFactory)));
        if (pin is null)
            return null;

        var holding = HoldingOf(pin.Holder);
        if (pin.Holder != Pin.Snapshot && !_forgotten.Contains(pin.Holder))
            DelayDeactivation(Pin.Life);
        var isSame = holding.Pinned == Stored && holding.Pin?.Variables.SequenceEqual(pin.Variables) == true;
        var survey = isSame && holding.Survey is not null ? holding.Survey : BlockSurvey.Of(Stored, pin.Variables, pin.Periods);
        (holding.Pin, holding.Pinned, holding.Survey) = (pin, Stored, survey);
        return Envelope.Of(survey);
    }

    public async Task<Cargo> Read(Pin pin) => await Cargo.Pack(Pinned(pin).Cells(pin.Variables).Column, GrainFactory);

    public async Task<BlockAnswer> FindRuns(Pin pin, Envelope<BlockReading> reading)
    {
        var stored = Pinned(pin);
        var names = reading.Value.Names;
        var terms = await Compute((long)names.Length * pin.Periods, () => reading.Value.Evaluate(_ => stored));
        var causes = terms.Undefined.ToDictionary();
        UnitFault?[] faults = causes.Count == 0 ? [] : [.. names.Select(name => causes.TryGetValue(name, out var cause) ? new UnitFault(-1, cause) : null)];
        int[][] runs = [.. terms.Units.SelectMany((unit, place) => unit.Runs.Select(run => new[] { place, run.Start, run.End }))];
        return await BlockAnswer.Pack(new BlockReply(Algebra.Build(3, runs.Length, (i, j) => runs[j][i])) { Faults = faults }, GrainFactory);
    }

    public async Task<(string Digest, string? Refusal)> Cut(Pin pin, Envelope<BlockReading> reading, (int Start, int End) periods, string key)
    {
        var stored = Pinned(pin);
        var holding = HoldingOf(pin.Holder);
        if (holding.CutKey == key)
            return (holding.Digest, null);
        try
        {
            var cells = (long)reading.Value.Units.Length * pin.Periods;
            var sample = await Compute(cells, () => reading.Value.Cut(stored, new Stretch(periods.Start, periods.End)));
            holding.Load(sample, new Digest().Add(sample.Shape).AddNumbers(sample.Values).ToString(), key);
            return (holding.Digest, null);
        }
        catch (InvalidInputException refusal)
        {
            return ("", refusal.Message);
        }
    }

    public async Task<BlockAnswer?> Run(BlockRequest request)
    {
        var holding = HoldingOf(request.Holder);
        if (request.Sample is { } sample)
            holding.Load(new PanelSample(sample.Shape.Value, await sample.Values.Open(GrainFactory)), request.Digest, cutKey: null);
        if (holding.Block is not { } block || holding.Digest != request.Digest)
            return null;
        if (request.Opens)
            holding.Run = request.Run;
        if (holding.Run != request.Run)
            throw Outage.StateLost();

        if ((request.SharedCopy is { } copy ? CopyGrain.Find(copy) : await request.Shared.Open(GrainFactory)) is not { } shared)
            return null;
        var task = request.Task.Value;
        var byUnit = await request.ByUnit.Open(GrainFactory);
        var values = block.Sample.Values;
        var cells = task.IsCostly ? ((long)values.Rows * values.Columns) + ((long)shared.Rows * shared.Columns) : 0;
        var before = block.FirstStepsRun;
        using var span = task is PurgeTask ? GrainContext.SpanOn("unit first step") : null;
        var reply = await Compute(cells, () => task.Run(block, shared, byUnit));
        Telemetry.FirstSteps.Add(block.FirstStepsRun - before);
        return await BlockAnswer.Pack(reply, GrainFactory);
    }

    public Task Forget(string holder, bool forGood)
    {
        _holdings.Remove(holder);
        if (forGood)
            _forgotten.Add(holder);
        if (_holdings.Count == 0)
            DelayDeactivation(TimeSpan.Zero);
        return Task.CompletedTask;
    }

    public Task Release()
    {
        Clear();
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        Clear();
        return Task.CompletedTask;
    }

    private static async Task<T> Compute<T>(long cells, Func<T> work)
    {
        using var culture = new InvariantScope();
        if (cells < ManyCells)
            return work();
        await Threads.WaitAsync();
        try
        {
            return await Cores.Run(work);
        }
        finally
        {
            Threads.Release();
        }
    }

    private void Clear()
    {
        _writer = Guid.Empty;
        _holdings.Clear();
        Stored = StoredUnits.Empty;
    }

    private Holding HoldingOf(string holder) =>
        _holdings.GetValueOrDefault(holder) ?? (_forgotten.Contains(holder) ? new Holding() : _holdings[holder] = new Holding());

    private StoredUnits Pinned(Pin pin) =>
        _holdings.TryGetValue(pin.Holder, out var holding) && holding.Pin?.Id == pin.Id ? holding.Pinned : throw Outage.StateLost();

    /// <summary>What a unit grain keeps for one model or job.</summary>
    private sealed class Holding
    {
        public Pin? Pin { get; set; }

        public StoredUnits Pinned { get; set; } = StoredUnits.Empty;

        public BlockSurvey? Survey { get; set; }

        public Guid Run { get; set; }

        public UnitBlock? Block { get; private set; }

        public string Digest { get; private set; } = "";

        public string? CutKey { get; private set; }

        public void Load(PanelSample sample, string digest, string? cutKey)
        {
            Block?.Load(sample);
            Block ??= new UnitBlock(sample);
            Digest = digest;
            CutKey = cutKey;
        }
    }
}
