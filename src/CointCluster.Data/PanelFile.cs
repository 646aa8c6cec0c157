using CointCluster.Data.Formats;
using CointCluster.Data.Formulas;
using CointCluster.Data.Layouts;
using CointCluster.Data.Shaping;
using CointCluster.Data.Stored;

namespace CointCluster.Data;

/// <summary>Reads panels from files as their publishers give them. A path may be written <c>NAME=FILE</c>, to name the file's single variable.</summary>
public static class PanelFile
{
    /// <summary>Reads the panel that a formula such as <c>log(c) ~ log(y)</c> needs. <c>~ c, y</c> reads variables for a test.</summary>
    /// <exception cref="InvalidInputException">The file, the formula or the options are at fault; the message says where.</exception>
    public static Panel Read(string path, string model, DataOptions? options = null) => ReadAll([path], model, options);

    /// <summary>Reads several files, joined on unit and period. Each may bring more rows or other columns.</summary>
    /// <exception cref="InvalidInputException">A file, the formula or the options are at fault; the message says where.</exception>
    public static Panel ReadAll(IReadOnlyList<string> paths, string model, DataOptions? options = null) =>
        Assemble(Open(paths), model, options ?? new DataOptions(), PanelUse.Usual);

    /// <summary>Says how the files were understood, and which units, periods and variables they cover.</summary>
    /// <exception cref="InvalidInputException">A file or the options are at fault.</exception>
    public static Inspection Inspect(IReadOnlyList<string> paths, DataOptions? options = null) =>
        Inspector.Inspect(BatchReader.Read(Open(paths), options ?? new DataOptions(), [], keepBlank: false, countsRows: true));

    /// <summary>Writes all variables of the files, with a row for each unit and period. Returns what was assumed or left out.</summary>
    /// <exception cref="InvalidInputException">A file or the options are at fault.</exception>
    public static async Task<IReadOnlyList<string>> ConvertAsync(
        IReadOnlyList<string> paths, Stream output, DataFormat format, DataOptions? options = null, CancellationToken cancellation = default)
    {
        var batch = BatchReader.Read(Open(paths), options ?? new DataOptions(), [], keepBlank: false, countsRows: true);
        await TableWriter.Write(batch.Observations.Sorted().AsTable(""), format, output, cancellation).ConfigureAwait(false);
        return batch.Warnings;
    }

    internal static Panel Assemble(IEnumerable<Source> sources, string model, DataOptions options, PanelUse use)
    {
        using var culture = new InvariantScope();
        var formula = FormulaParser.Parse(model, options);
        var table = ObservationTable.Read(new Inputs(sources, formula.Columns, options), formula.Columns);
        return new PanelAssembler(new RowSource(table), formula, options).Assemble(use);
    }

    private static IEnumerable<Source> Open(IReadOnlyList<string> paths) => paths.Select(path => Source.FromArgument(path));
}
