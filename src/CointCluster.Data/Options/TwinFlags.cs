namespace CointCluster.Data.Options;

/// <summary>The panel that a twin is to be made from, and how to read it.</summary>
/// <param name="Sources">Files, or on a server the name of a stored panel.</param>
internal sealed record TwinRequest(string[] Sources, string Formula, DataOptions Data, Twin Kind);

/// <summary>The options that make a design from the user's own panel, in place of a named one.</summary>
internal sealed class TwinFlags
{
    private readonly Flag<string[]> _like;
    private readonly Flag<string?> _formula;
    private readonly Flag<Twin?> _kind;
    private readonly DataFlags _data;
    private readonly string[] _own, _ofNamedDesigns = ["DESIGN", "--case", "--slopes", "--regressors", "--missing", "--periods"];

    /// <param name="options">The set to add the options to, which has those of the named designs already.</param>
    /// <param name="allowFiles">Whether the panel comes from files. A server takes a stored one.</param>
    public TwinFlags(OptionSet options, bool allowFiles)
    {
        const string Purpose = "In place of a design: a twin of";
        var before = options.Select(option => option.Name).ToList();
        if (allowFiles)
        {
            _like = options.Repeated("--like", OptionInfo.Files, $"{Purpose} the panel in these files, with known slopes.");
        }
        else
        {
            var name = options.Text("--like", "NAME", $"{Purpose} this stored panel, with known slopes.");
            _like = arguments => name(arguments) is { } given ? [given] : [];
        }

        _formula = options.Text("--model", "FORMULA", "With --like: the relation, as in \"y ~ x\".");
        _kind = options.Choice<Twin>("--twin", "With --like: how the twin is made. Default fitted.");

        // The two kinds of design each have their own meaning for --units.
        var reading = new OptionSet();
        _data = DataFlags.ForModel(reading, Balance.All);
        foreach (var option in reading.Where(option => !before.Contains(option.Name)))
            options.Add(option);
        options.Amend("--units", info => info with { Help = $"{info.Help} With --like: the units to keep.", Kinds = info.Kinds | ValueKinds.Text });
        _own = [.. options.Select(option => option.Name).Except(before)];
    }

    /// <summary>The request; null if a named design is meant.</summary>
    /// <exception cref="InvalidInputException">Options of both kinds of design are given.</exception>
    public TwinRequest? Read(Arguments arguments)
    {
        var sources = _like(arguments);
        var stray = Array.Find(sources.Length == 0 ? _own : _ofNamedDesigns, name => arguments(name) is not null);
        ModelOptions.Require(
            stray is null,
            sources.Length == 0 ? $"`{stray}` belongs to `--like`. Remove it, or name a panel with `--like` in place of the design."
                : $"`--like` takes the design and its size from the data. Remove {(stray == "DESIGN" ? $"'{arguments(stray)?.Texts[0]}'" : $"`{stray}`")}.");
        if (sources.Length == 0)
            return null;
        var formula = _formula(arguments) ?? throw new InvalidInputException("`--model` is missing. Give the twin's relation, such as --model \"y ~ x\".");
        return new TwinRequest(sources, formula, _data.Read(arguments), _kind(arguments) ?? default);
    }
}
