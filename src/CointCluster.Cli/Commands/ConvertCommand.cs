using System.Text;
using CointCluster.Data;
using CointCluster.Data.Formats;

namespace CointCluster.Cli.Commands;

internal sealed class ConvertCommand : ToolCommand
{
    private readonly InputFlags _input;
    private readonly DataFlags _data;
    private readonly Flag<string[]> _variables;
    private readonly Flag<DataFormat?> _format;
    private readonly Flag<string?> _output;
    private readonly SiloFlags _silos;

    public ConvertCommand()
        : base(
            "convert",
            "Write files, or a stored panel, as one tidy table with a row for each unit and period.",
            "convert saving=saving.csv investment=investment.zip --output panel.parquet",
            "convert --panel ppp --as-of 3")
    {
        (_input, _data, _variables) = (new InputFlags(Options), DataFlags.ForReading(Options), Options.Variables());
        _format = Options.Choice<DataFormat>("--format", "Default csv, or what the ending of --output says.");
        _output = Destination.AddFlag(Options);
        _silos = new SiloFlags(Options, stores: true);
    }

    public override async Task RunAsync(Arguments arguments, Session session, CancellationToken cancellation)
    {
        var (path, destination) = (_output(arguments), new Destination(_output(arguments), arguments, _input.Files(arguments), isText: false));
        var format = _format(arguments) ?? Path.GetExtension(path)?.ToUpperInvariant() switch
        {
            ".FEATHER" => DataFormat.Arrow,
            ".ARROWS" => DataFormat.ArrowStream,
            ".XLSX" or ".XLS" or ".DTA" or ".GZ" or ".ZIP" =>
                throw new InvalidInputException($"`--output {path}` names a format that cannot be written. Use .csv, .json, .parquet or .arrow."),
            _ => Destination.FormatByEnding<DataFormat>(path),
        };
        ModelOptions.Require(
            path is not null || format is DataFormat.Csv or DataFormat.Json,
            $"`--format {format.Name()}` is not text. Name a file with `--output`.");

        var batch = await _input.ReadAll(arguments, _data.Read(arguments), _variables(arguments), session, _silos, cancellation);
        using var content = new MemoryStream();
        await TableWriter.Write(batch.Observations.Sorted().AsTable(""), format, content, cancellation);
        if (path is null)
            destination.Write(session.Terminal, output => output.Write(Encoding.UTF8.GetString(content.GetBuffer(), 0, (int)content.Length)));
        else
            destination.WriteFile(content.WriteTo);
        session.Terminal.Warn(batch.Warnings);
    }
}
