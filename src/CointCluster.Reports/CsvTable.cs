using System.Collections;
using static CointCluster.Core.CsvField;

namespace CointCluster.Reports;

/// <summary>One CSV table of rows of several types, in which each <see cref="Field"/> has the column of its name.</summary>
/// <param name="released">The released columns, in their order. Those of added fields follow them.</param>
internal sealed class CsvTable(IEnumerable<string> released)
{
    private readonly List<string> _header = [.. released];
    private readonly List<(IEnumerable Rows, Field[] Columns, (string Name, object? Value)[] Constants)> _parts = [];

    /// <summary>Writes rows of one type, with the given columns.</summary>
    public static void Write(TextWriter output, IEnumerable rows, Field[] columns)
    {
        WriteHeader(output, columns);
        foreach (var row in rows)
            WriteRow(output, row, columns);
    }

    public static void WriteHeader(TextWriter output, Field[] columns) => Line(output, columns.Select(column => column.Name));

    public static void WriteRow(TextWriter output, object row, Field[] columns) => Line(output, columns.Select(column => Cell(column.Read(row))));

    /// <summary>Adds rows, with some cells that all of them share. A released field with no released column is left out.</summary>
    public CsvTable Add<T>(IEnumerable<T> rows, params (string Name, object? Value)[] constants) =>
        Add(rows, Array.FindAll(Field.Columns(typeof(T)), column => column.IsAdded || _header.Contains(column.Name)), constants);

    /// <summary>Adds one row of the given cells.</summary>
    public CsvTable AddRow(params (string Name, object? Value)[] cells) => Add(new[] { cells }, [], cells);

    /// <summary>Adds rows for each added field of a result, with the field's name as their <c>kind</c>. Lists of numbers or texts are left to JSON.</summary>
    public CsvTable AddNewFields(object result, params (string Name, object? Value)[] constants)
    {
        foreach (var field in Field.Of(result.GetType()).Where(field => field.IsAdded))
        {
            (string, object?)[] kind = [("kind", field.Name), .. constants];
            var item = Field.ItemOf(field.Type);
            if (field.Read(result) is not { } value)
                continue;
            if (field.IsCell)
                AddRow([.. kind, (field.IsNumber ? "estimate" : "message", value)]);
            else if (item is null)
                Add(new[] { value }, Field.Columns(field.Type), kind);
            else if (item.IsClass && !typeof(IEnumerable).IsAssignableFrom(item))
                Add((IEnumerable)value, Field.Columns(item), kind);
        }

        return this;
    }

    public void Write(TextWriter output)
    {
        Line(output, _header);
        foreach (var (rows, columns, constants) in _parts)
        {
            var cells = new string[_header.Count];
            var places = Array.ConvertAll(columns, column => _header.IndexOf(column.Name));
            foreach (var (name, value) in constants)
                cells[_header.IndexOf(name)] = Cell(value);
            foreach (var row in rows)
            {
                for (var j = 0; j < columns.Length; j++)
                    cells[places[j]] = Cell(columns[j].Read(row));
                Line(output, cells);
            }
        }
    }

    private static string Cell(object? value) => value switch
    {
        double number => Number(number),
        IEnumerable<double> numbers => string.Join(' ', numbers.Select(number => Number(number))),
        int or long or bool => Wording.Value(value),
        _ => Text(Wording.Value(value)),
    };

    private static void Line(TextWriter output, IEnumerable<string> cells) => output.Write(string.Join(',', cells) + '\n');

    private CsvTable Add(IEnumerable rows, Field[] columns, (string Name, object? Value)[] constants)
    {
        if (rows.Cast<object>().Any())
        {
            _header.AddRange([.. constants.Select(constant => constant.Name).Concat(columns.Select(column => column.Name)).Except(_header)]);
            _parts.Add((rows, columns, constants));
        }

        return this;
    }
}
