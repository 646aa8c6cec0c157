using CointCluster.Client;
using CointCluster.Data;
using CointCluster.Data.Formats;
using CointCluster.Data.Shaping;
using CointCluster.Data.Stored;

namespace CointCluster.Cli;

/// <summary>Where a command's data come from: files, or a stored panel.</summary>
internal sealed class InputFlags(OptionSet options)
{
    private readonly Flag<string?> _panel = options.Text("--panel", "NAME", "Read this stored panel in place of files.");
    private readonly Flag<long?> _version = options.AsOf();

    public Flag<string[]> Files { get; } = AddFiles(options);

    /// <summary>The option that names the version read, if the command line left it to be the latest.</summary>
    public string[] Pins => Latest is null ? [] : ["--as-of", $"{Latest}"];

    /// <summary>The version of the stored panel that was read, if none was asked for.</summary>
    public long? Latest { get; private set; }

    public static Flag<string[]> AddFiles(OptionSet options) =>
        options.Repeated("FILE", "", "Data files, joined on unit and period. NAME=FILE names a file's one variable; - is standard input.");

    public static IEnumerable<Func<Source>> Sources(string[] files, Terminal terminal) =>
        files.Select(Func<Source> (file) => () => Source.FromArgument(file, terminal.OpenInput));

    /// <summary>Reads the files that a twin is made from.</summary>
    public static async Task<Panel> Read(TwinRequest twin, PanelUse use, Terminal terminal, CancellationToken cancellation)
    {
        var sources = Sources(twin.Sources, terminal).Select(open => open());
        var panel = await Task.Run(() => PanelFile.Assemble(sources, twin.Formula, twin.Data, use), cancellation).WaitAsync(cancellation);
        terminal.Warn(panel.Origin.Warnings);
        return panel;
    }

    public StoreUse Store(Arguments arguments)
    {
        ModelOptions.Require(_panel(arguments) is null || Files(arguments).Length == 0, "Both `--panel` and a file were given. Give one of them.");
        ModelOptions.Require(
            _panel(arguments) is not null || _version(arguments) is null, "`--as-of` is a version of a stored panel. Name that with `--panel`.");
        return _panel(arguments) is null ? StoreUse.None : StoreUse.Existing;
    }

    /// <summary>Reads every variable, with no model. Only a stored panel needs a silo.</summary>
    public async Task<Batch> ReadAll(
        Arguments arguments, DataOptions data, string[] variables, Session session, SiloFlags silos, CancellationToken cancellation)
    {
        var sources = Sources(Files(arguments), session.Terminal).Select(open => open());
        if (Store(arguments) is var use && _panel(arguments) is { } name)
        {
            data.RefuseFileOptions();
            var stored = await (await silos.Connect(arguments, session, use, cancellation)).Panels.Fetch(name, _version(arguments), null, cancellation);
            (sources, data) = (
                [new Source($"The panel '{name}'", stored.ToArrow())],
                data with { Unit = stored.Unit?.Name, Time = stored.Time.Name, Layout = TableLayout.Long, Aggregates = true });
        }

        Batch Read() => BatchReader.Read(sources, data, variables, keepBlank: false, countsRows: true);
        return await Task.Run(Read, cancellation).WaitAsync(cancellation);
    }

    /// <summary>Reads the panel under each set of options, for the work that has that set. The files are read once.</summary>
    public async Task<Dictionary<DataOptions, Panel>> Read(
        Arguments arguments,
        string formula,
        IEnumerable<(DataOptions Data, Func<PanelHeader, PanelJob> Job)> work,
        Terminal terminal,
        Task<CointClusterClient> client,
        CancellationToken cancellation)
    {
        var sources = Sources(Files(arguments), terminal).Select(open => new Lazy<Source>(open)).ToList();
        var version = _version(arguments);
        if (version is null && _panel(arguments) is { } latest)
            version = Latest = (await (await client).Panels.ListAsync(cancellation)).FirstOrDefault(panel => panel.Name == latest)?.Version;

        Dictionary<DataOptions, Panel> panels = [];
        foreach (var jobs in work.GroupBy(item => item.Data, item => item.Job))
        {
            var data = jobs.Key;
            var use = new PanelUse(header => jobs.Select(job => job(header)));
            panels[data] = _panel(arguments) is { } name
                ? await (await client).Panels.Read(name, formula, data, version, use, cancellation)
                : await Task.Run(() => PanelFile.Assemble(sources.Select(source => source.Value), formula, data, use), cancellation).WaitAsync(cancellation);
        }

        // What was left out of the sample may be why the work is then refused, so it is said first.
        terminal.Warn(panels.Values.SelectMany(panel => panel.Origin.Warnings));
        return panels;
    }
}
