using CointCluster.Data.Formats;
using CointCluster.Data.Formulas;
using CointCluster.Data.Shaping;

namespace CointCluster.Data;

/// <summary>Reads panels from CSV, JSON records or Arrow, with one row for each unit and period.</summary>
public static class PanelFile
{
    /// <summary>Reads the panel that a formula such as <c>log(c) ~ log(y)</c> needs.</summary>
    /// <exception cref="InvalidInputException">The file, the formula or the options are at fault; the message says where.</exception>
    public static Panel Read(string path, string model, DataOptions? options = null) => ReadAll([path], model, options);

    /// <summary>Reads several files, joined on unit and period. Each may bring more rows or other columns.</summary>
    /// <exception cref="InvalidInputException">A file, the formula or the options are at fault; the message says where.</exception>
    public static Panel ReadAll(IReadOnlyList<string> paths, string model, DataOptions? options = null) =>
        Assemble(paths.Select(Source.FromFile), model, options ?? new DataOptions());

    internal static Panel Assemble(IEnumerable<Source> sources, string model, DataOptions options)
    {
        var formula = FormulaParser.Parse(model, options);
        var wanted = ObservationTable.HeaderNames(formula.Columns, options);
        var table = ObservationTable.Read(sources.Select(source => source.ReadTable(wanted)), formula.Columns, options);
        return new PanelAssembler(table, formula, options).Assemble();
    }
}
