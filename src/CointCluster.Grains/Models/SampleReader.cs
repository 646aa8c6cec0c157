using CointCluster.Contracts;
using CointCluster.Core.Blocks;
using CointCluster.Data;
using CointCluster.Data.Shaping;
using CointCluster.Data.Stored;
using CointCluster.Grains.Jobs;
using CointCluster.Grains.Units;
using Microsoft.Extensions.DependencyInjection;

namespace CointCluster.Grains.Models;

/// <summary>What a model makes of one version.</summary>
/// <param name="Panel">Its sample.</param>
/// <param name="Awaited">The units that keep that from growing.</param>
/// <param name="Digest">The same for two versions only if this build gives them the same estimate.</param>
/// <param name="BlocksOf">The stored panel's grains, for the sample as an estimator has prepared it.</param>
internal sealed record TrackedSample(Panel Panel, string[] Awaited, string Digest, Func<Panel, CancellationToken, UnitBlocks> BlocksOf);

/// <summary>Assembles one model's sample from unit grains, version after version. It blocks, and so belongs on a thread of its own.</summary>
internal sealed class SampleReader(string panel, IServiceProvider services)
{
    private readonly IGrainFactory _factory = services.GetRequiredService<IGrainFactory>();
    private readonly IClusterMembershipService _membership = services.GetRequiredService<IClusterMembershipService>();
    private ReplyCache _replies = new();
    private TrackedModel? _model;
    private (UnitGrains Grains, string Holder)? _last;

    /// <summary>The blocks last fetched, by the digests of their surveys.</summary>
    private volatile Dictionary<string, StoredUnits> _copies = [];

    public TrackedSample Read(PinnedPanel pinned, TrackedModel model, CancellationToken cancellation)
    {
        Follow(model);
        var replies = _replies;
        var outline = pinned.Outline;
        var grains = new UnitGrains(_factory, pinned.Id, outline.Units.Length, _membership.Active());
        _last = (grains, pinned.Pin.Holder);
        var copies = new Lazy<StoredUnits[]>(() => Fetch(pinned, grains).WaitAsync(cancellation).GetAwaiter().GetResult());
        var source = StaysInGrains(model, outline)
            ? new HeldSource(pinned, model, grains, replies, () => copies.Value, cancellation)
            : new StoredSource(outline, pinned.Surveys, model.Formula, model.Data, () => copies.Value);

        var use = new PanelUse(header => [new EstimationJob(header, model.Options)]);
        var (sample, awaited) = source.Assembler($"The panel '{panel}'").AssembleComplete(model.Patience, use);
        var digest = new Digest().Add(StoredCheckpoint.Build).Add(sample.Header);
        var values = sample.Sample.Held is HeldSeries held ? digest.Add(held.Digests) : digest.AddNumbers(sample.Sample.Values);

        UnitBlocks BlocksOf(Panel prepared, CancellationToken stop)
        {
            if (prepared.Sample.Held is HeldSeries series)
                return series.Open(stop);
            var (own, members) = Place(prepared.Labels.Units, grains, outline);
            return new GrainBlocks(own, pinned.Pin.Holder, members, prepared.Sample, replies, stop);
        }

        return new TrackedSample(sample, awaited, values.ToString(), BlocksOf);
    }

    /// <summary>Every observation of the model's variables, whatever block it is estimated on.</summary>
    public Panel ReadAll(PinnedPanel pinned, TrackedModel model, CancellationToken cancellation)
    {
        Follow(model);
        var grains = new UnitGrains(_factory, pinned.Id, pinned.Outline.Units.Length, _membership.Active());
        var copies = Fetch(pinned, grains).WaitAsync(cancellation).GetAwaiter().GetResult();
        var source = new StoredSource(pinned.Outline, pinned.Surveys, model.Formula, model.Data with { Balance = Balance.All }, () => copies);
        return source.Assembler($"The panel '{panel}'").Assemble(PanelUse.Usual);
    }

    /// <summary>Frees all that is kept for the model, here and in the grains. The next version then runs every first step.</summary>
    public async Task Shed()
    {
        (_replies, _copies) = (new ReplyCache(), []);
        if (_last is var (grains, holder))
            await Task.WhenAll(Enumerable.Range(0, grains.Count).Select(block => Outage.Tolerate(grains[block].Forget(holder, forGood: false))));
        _last = null;
    }

    /// <summary>Whether the estimate can do without the series here. Otherwise this keeps a copy of the model's variables.</summary>
    private static bool StaysInGrains(TrackedModel model, PanelOutline outline) =>
        EstimationJob.StaysInBlocks(model.Options, outline.Units.Length, outline.Periods.Length)
        && model.Data is { Balance: not Balance.All, Deterministic.Count: 0, Stationary.Count: 0 };

    /// <summary>Each unit goes to the grain that stores it. Only <c>--unit</c> can make units that none does.</summary>
    private static (UnitGrains, int[][]) Place(string[] units, UnitGrains grains, PanelOutline outline)
    {
        if (grains.IsByUnit && units.All(outline.Units.Contains))
            return (grains, Partition.Members(units.Length, grains.Count, unit => Array.IndexOf(outline.Units, units[unit])));
        var byName = grains with { Units = Math.Max(grains.Units, Partition.MostSingleUnits + 1) };
        return (byName, Partition.Members(units.Length, Partition.Blocks, unit => Partition.BlockOf(units[unit])));
    }

    /// <summary>What is kept for one definition is of no use to another.</summary>
    private void Follow(TrackedModel model)
    {
        if (_model is null || !Packing.ToJson(_model).SequenceEqual(Packing.ToJson(model)))
            (_model, _replies, _copies) = (model, new ReplyCache(), []);
    }

    private async Task<StoredUnits[]> Fetch(PinnedPanel pinned, UnitGrains grains)
    {
        var known = _copies;
        var blocks = await grains.All(async (block, grain) => known.GetValueOrDefault(pinned.Surveys[block].Digest)
            ?? StoredUnits.Empty.With(new CellRuns(await (await grain.Read(pinned.Pin)).Open(_factory))));
        _copies = pinned.Surveys.Zip(blocks, (survey, block) => (survey.Digest, block)).DistinctBy(copy => copy.Digest).ToDictionary();
        return blocks;
    }
}
