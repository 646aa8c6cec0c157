using CointCluster.Contracts;
using CointCluster.Data;
using CointCluster.Data.Formats;
using CointCluster.Data.Formulas;
using CointCluster.Data.Shaping;
using CointCluster.Data.Stored;

namespace CointCluster.Client;

/// <summary>Stored panels: logs of batches, in which a later value revises an earlier one.</summary>
public sealed class PanelsClient
{
    private const int LongestKey = 200;

    private readonly Caller _caller;

    internal PanelsClient(Caller caller) => _caller = caller;

    /// <summary>Stores a batch as the panel's next version, creating the panel if need be. Returns once the batch is durable.</summary>
    /// <param name="panel">The panel's name.</param>
    /// <param name="content">Anything that <see cref="PanelFile"/> reads.</param>
    /// <param name="options">How to read the batch.</param>
    /// <param name="cancellation">A cancelled append may have been stored; repeat it under the same key to find out.</param>
    /// <exception cref="InvalidInputException">The batch is at fault, and none of it was stored.</exception>
    public Task<AppendReceipt> AppendAsync(string panel, Stream content, AppendOptions? options = null, CancellationToken cancellation = default) =>
        Append(panel, [() => Source.FromStream("The batch", content)], options ?? new AppendOptions(), cancellation);

    /// <summary>All panels, by name.</summary>
    public async Task<IReadOnlyList<PanelSummary>> ListAsync(CancellationToken cancellation = default) =>
        (await Caller.Persist(_caller.Scheduler.Panels, cancellation).ConfigureAwait(false)).Value;

    /// <summary>What a panel holds now.</summary>
    public async Task<PanelDescription> DescribeAsync(string panel, CancellationToken cancellation = default) =>
        (await Caller.Persist(_caller.Panel(panel).Describe, cancellation).ConfigureAwait(false)).Value;

    /// <summary>Reads the data for a model, exactly as <see cref="PanelFile"/> would read a file of them.</summary>
    /// <param name="panel">The panel's name.</param>
    /// <param name="model">The formula.</param>
    /// <param name="options">Which part to read.</param>
    /// <param name="version">Unset: the latest.</param>
    /// <param name="cancellation">Stops the wait.</param>
    public Task<Panel> ReadAsync(string panel, string model, DataOptions? options = null, long? version = null, CancellationToken cancellation = default) =>
        Read(panel, model, options ?? new DataOptions(), version, PanelUse.Usual, cancellation);

    /// <summary>Writes a version of a panel, by default the latest, with a row for each unit and period.</summary>
    public async Task ExportAsync(
        string panel, Stream output, DataFormat format = DataFormat.Csv, long? version = null, CancellationToken cancellation = default) =>
        await TableWriter.Write((await Fetch(panel, version, null, cancellation).ConfigureAwait(false)).AsTable(panel), format, output, cancellation)
            .ConfigureAwait(false);

    /// <summary>Removes a panel for good, with its versions, models and results.</summary>
    public Task DeleteAsync(string panel, CancellationToken cancellation = default) => Caller.Remove(_caller.Panel(panel).Delete, cancellation);

    internal async Task<Panel> Read(string panel, string model, DataOptions options, long? version, PanelUse use, CancellationToken cancellation)
    {
        using var culture = new InvariantScope();
        options.RefuseFileOptions();
        var columns = ObservationTable.HeaderNames(FormulaParser.Parse(model, options).Columns, options);
        return (await Fetch(panel, version, columns, cancellation).ConfigureAwait(false)).For($"The panel '{panel}'", model, options).Assemble(use);
    }

    internal async Task<Observations> Fetch(string panel, long? version, string[]? variables, CancellationToken cancellation)
    {
        var grain = _caller.Panel(panel);
        return Observations.FromArrow(await Caller.Persist(
            async () => await (await grain.Export(version, variables).ConfigureAwait(false)).Open(_caller.Grains).ConfigureAwait(false),
            cancellation).ConfigureAwait(false));
    }

    internal async Task<AppendReceipt> Append(string panel, IEnumerable<Func<Source>> sources, AppendOptions options, CancellationToken cancellation)
    {
        var grain = _caller.Panel(panel);

        // Every batch has a key, so that a call repeated after an outage cannot store it twice.
        var key = options.IdempotencyKey ?? Guid.NewGuid().ToString("N");
        ModelOptions.Require(
            key.Length is > 0 and <= LongestKey && !key.Any(c => char.IsControl(c) || char.IsSurrogate(c)),
            $"An idempotency key has 1 to {LongestKey} ordinary characters. Give another.");
        var (rows, note) = await Task.Run(
            () =>
            {
                var batch = BatchReader.Read(
                    sources.Select(open => options.Name is null ? open() : open() with { Variable = options.Name }),
                    options.Data,
                    options.Variables,
                    options.Withdraw);
                var cells = (long)batch.Observations.Rows * (batch.Observations.Variables.Length + 2);
                Limits.Check(cells, InputLimits.BatchCells, "cells in one batch", "Split it.");
                return (batch.Observations.ToArrow(), Envelope.Of(new BatchNote(key, options.Withdraw, batch.TextColumns, batch.Warnings)));
            },
            cancellation).WaitAsync(cancellation).ConfigureAwait(false);
        return (await Caller.Persist(
            async () => await grain.Append(await Parcel.Send(rows, _caller.Grains).ConfigureAwait(false), note).ConfigureAwait(false),
            cancellation,
            isUnderWay: () => grain.IsAppending(key)).ConfigureAwait(false)).Value;
    }
}
