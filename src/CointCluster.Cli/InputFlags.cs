using CointCluster.Client;
using CointCluster.Data;
using CointCluster.Data.Formats;

namespace CointCluster.Cli;

/// <summary>Where a command's data come from: files, or a stored panel.</summary>
internal sealed class InputFlags(OptionSet options)
{
    private readonly Flag<string?> _panel = options.Text("--panel", "NAME", "Read this stored panel in place of files.");
    private readonly Flag<long?> _version = options.AsOf();

    public Flag<string[]> Files { get; } = AddFiles(options);

    public static Flag<string[]> AddFiles(OptionSet options) =>
        options.Repeated("FILE", "", "Data with a row for each unit and period. Several files are joined; - is standard input.");

    public static IEnumerable<Func<Source>> Sources(string[] files, Terminal terminal) =>
        files.Select(Func<Source> (file) => () => file == "-" ? Source.FromStream("standard input", terminal.OpenInput()) : Source.FromFile(file));

    public StoreUse Store(Arguments arguments)
    {
        ModelOptions.Require(_panel(arguments) is null || Files(arguments).Length == 0, "Both `--panel` and a file were given. Give one of them.");
        ModelOptions.Require(_panel(arguments) is not null || _version(arguments) is null, "`--as-of` is a version of a stored panel. Name that with `--panel`.");
        return _panel(arguments) is null ? StoreUse.None : StoreUse.Existing;
    }

    /// <summary>The panel under each set of options. The files are read once.</summary>
    public async Task<Dictionary<DataOptions, Panel>> Read(
        Arguments arguments, string formula, DataOptions[] variants, Terminal terminal, Task<CointClusterClient> client, CancellationToken cancellation)
    {
        var sources = Sources(Files(arguments), terminal).Select(open => new Lazy<Source>(open)).ToList();
        Dictionary<DataOptions, Panel> panels = [];
        foreach (var data in variants)
        {
            panels[data] = _panel(arguments) is { } name
                ? await (await client).Panels.ReadAsync(name, formula, data, _version(arguments), cancellation)
                : await Task.Run(() => PanelFile.Assemble(sources.Select(source => source.Value), formula, data), cancellation).WaitAsync(cancellation);
        }

        // What was left out of the sample may be why the work is then refused, so it is said first.
        terminal.Warn(panels.Values.SelectMany(panel => panel.Origin.Warnings).Distinct());
        return panels;
    }
}
