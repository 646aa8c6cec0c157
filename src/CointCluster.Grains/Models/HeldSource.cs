using CointCluster.Contracts;
using CointCluster.Core.Blocks;
using CointCluster.Data.Formulas;
using CointCluster.Data.Shaping;
using CointCluster.Data.Stored;
using CointCluster.Grains.Units;

namespace CointCluster.Grains.Models;

/// <summary>A large stored panel whose grains evaluate the formula, and tell only where each unit is complete.</summary>
/// <remarks>Whatever needs more than that fetches the series, so the sample is the same either way.</remarks>
internal sealed class HeldSource(
    PinnedPanel pinned, TrackedModel model, UnitGrains grains, ReplyCache replies, Func<StoredUnits[]> fetch, CancellationToken cancellation)
    : StoredSource(pinned.Outline, pinned.Surveys, model.Formula, model.Data, fetch)
{
    private readonly PinnedPanel _pinned = pinned;

    public override List<UnitSeries> Evaluate(Formula formula, Timeline timeline)
    {
        var names = _pinned.Outline.Units;
        var readings = Array.ConvertAll(_pinned.Surveys, survey => Reading(timeline, survey.Units));
        var answers = grains.All(FindRuns).WaitAsync(cancellation).GetAwaiter().GetResult();
        Task<BlockReply> FindRuns(int block, IUnitGrain grain) => replies.Get(
            block,
            nameof(FindRuns),
            KeyOf(block, readings[block]).ToString(),
            async () => await (await grain.FindRuns(_pinned.Pin, Envelope.Of(readings[block]))).Open(grains.Factory));

        var faults = readings.Zip(answers).SelectMany(block => block.First.Units.Zip(block.Second.Faults));
        var causes = faults.Where(unit => unit.Second is not null).ToDictionary();
        if (causes.Count > 0)
            throw Expression.Refusal([.. Units.Where(causes.ContainsKey).Select(unit => (names[unit], causes[unit]?.Reason ?? ""))], Units.Length);

        var runs = new List<Stretch>?[names.Length];
        foreach (var (reading, answer) in readings.Zip(answers))
        {
            var found = answer.Part;
            for (var run = 0; run < found.Columns; run++)
                (runs[reading.Units[(int)found[0, run]]] ??= new(1)).Add(new Stretch((int)found[1, run], (int)found[2, run]));
        }

        var whole = new Lazy<Dictionary<string, UnitSeries>>(() => base.Evaluate(formula, timeline).ToDictionary(unit => unit.Name));
        Func<string, UnitSeries> fetchUnit = name => whole.Value[name];
        return [.. Units.Select(unit => new UnitSeries(names[unit], runs[unit] ?? [], fetchUnit))];
    }

    public override IHeldSeries Hold(Selection selection, Timeline timeline)
    {
        var members = new Lazy<(int[] Stored, int[][] ByBlock)>(() => Members(selection));
        async Task<(string Digest, string? Refusal)> Cut(int number, IUnitGrain grain)
        {
            var (stored, byBlock) = members.Value;
            var reading = Reading(timeline, Array.ConvertAll(byBlock[number], unit => stored[unit]));
            var key = KeyOf(number, reading).Add(selection.Periods).ToString();
            var (start, end) = selection.Periods;
            return reading.Units.Length == 0 ? ("", null) : await grain.Cut(_pinned.Pin, Envelope.Of(reading), (start, end), key);
        }

        string[] CutAll() => Array.ConvertAll(
            grains.All(Cut).WaitAsync(cancellation).GetAwaiter().GetResult(),
            cut => cut.Refusal is null ? cut.Digest : throw new InvalidInputException(cut.Refusal));
        UnitBlocks Open(string[] digests, CancellationToken stop) => new GrainBlocks(grains, _pinned.Pin.Holder, members.Value.ByBlock, digests, replies, stop);
        return new HeldSeries(CutAll, Open, selection.Values);
    }

    /// <summary>The stored number of each of a sample's units, and the sample's units in each grain.</summary>
    private (int[], int[][]) Members(Selection selection)
    {
        var kept = selection.Units.Select(unit => unit.Name).ToHashSet();
        var stored = Array.FindAll(Units, unit => kept.Contains(_pinned.Outline.Units[unit]));
        var blockOf = BlockOf;
        return (stored, Partition.Members(stored.Length, grains.Count, unit => blockOf[stored[unit]]));
    }

    private Digest KeyOf(int block, BlockReading reading) => new Digest().Add(_pinned.Surveys[block].Digest).Add(reading);
}
