using System.Text.Json;
using CointCluster.Reports;

namespace CointCluster.Cli;

internal enum ListFormat
{
    Table,
    Json,
    Csv,
}

/// <summary>Where and how to print rows that describe the store.</summary>
internal sealed record Listing(Destination Destination, ListFormat Format)
{
    public void Write<T>(
        Terminal terminal,
        FormattableString title,
        IReadOnlyList<T> rows,
        Action<Utf8JsonWriter> json,
        Field[]? columns = null)
        where T : notnull => Destination.Write(terminal, output =>
    {
        if (Format == ListFormat.Json)
            JsonOutput.Write(output, json);
        else if (Format == ListFormat.Csv)
            CsvTable.Write(output, rows, columns ?? Field.Columns(typeof(T)));
        else if (rows.Count == 0)
            new TextPage(output).Line($"{title}: none");
        else
            new TextPage(output).Table(title, rows, columns);
    });
}

internal sealed class ListFlags(OptionSet options)
{
    private readonly Flag<ListFormat?> _format = options.ListFormat();
    private readonly Flag<string?> _output = Destination.AddFlag(options);

    public Listing Read(Arguments arguments) =>
        new(new Destination(_output(arguments), arguments, []), _format(arguments) ?? Destination.FormatByEnding<ListFormat>(_output(arguments)));
}
