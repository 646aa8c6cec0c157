using CointCluster.Core.Simulation;

namespace CointCluster.Data.Options;

/// <summary>The argument and options that name a simulation design and its size.</summary>
internal sealed class DesignFlags
{
    private const int DefaultUnits = 100;

    private readonly bool _allowFiles;
    private readonly string _choices;

    /// <param name="options">The set to add the options to.</param>
    /// <param name="allowFiles">Whether a design may be a path. A server must not open its own files for a caller.</param>
    public DesignFlags(OptionSet options, bool allowFiles)
    {
        _allowFiles = allowFiles;
        _choices = $"{DesignSpec.MarkOgakiSul}, {DesignSpec.ParkOgaki}, {DesignSpec.HsiaoWang}, {DesignSpec.FactorPanel}, " +
            $"or a JSON {(allowFiles ? "file" : "object")}";
        Name = options.Text("DESIGN", "", $"{_choices}.", ValueKinds.Text | ValueKinds.Structure);
        Case = options.Text(
            "--case",
            "C",
            $"I to VI for {DesignSpec.MarkOgakiSul}, var1-ia to arma-ivc for {DesignSpec.ParkOgaki}, 1 to 3 for {DesignSpec.HsiaoWang}. Default: the first. " +
            $"For {DesignSpec.FactorPanel}, a world: {string.Join(", ", FactorWorlds.Names)}.",
            ValueKinds.Text | ValueKinds.Whole);
        Slopes = options.Numbers("--slopes", "A,B", $"For {DesignSpec.MarkOgakiSul}: the true slopes. Default 1.4,0.6.");
        Units = options.Count("--units", $"For {DesignSpec.FactorPanel}: units in a sample. Default {DefaultUnits}, or the world's own.");
        Regressors = options.Count("--regressors", $"For {DesignSpec.FactorPanel}: regressors for each unit. Default 1.");
        Missing = options.Choice<MissingPattern>("--missing", "Make the samples unbalanced: late starts, late starts and early ends, or gaps. Default none.");
        Periods = options.Count("--periods", $"Periods in a sample. A world of {DesignSpec.FactorPanel} has a default.");
    }

    public Flag<string?> Case { get; }

    public Flag<double[]?> Slopes { get; }

    public Flag<int?> Units { get; }

    public Flag<int?> Regressors { get; }

    public Flag<MissingPattern?> Missing { get; }

    public Flag<int?> Periods { get; }

    public Flag<string?> Name { get; }

    public int RequiredPeriods(Arguments arguments) =>
        Periods(arguments) ?? NamedDesign(arguments)?.UsualSize().Periods
        ?? throw new InvalidInputException("`--periods` is missing. Give the length of a sample, such as --periods 100.");

    public SimulationDesign Read(Arguments arguments)
    {
        var name = Name(arguments) ?? throw new InvalidInputException($"No design was named. Give {_choices}.");
        var hasCases = name is DesignSpec.MarkOgakiSul or DesignSpec.ParkOgaki or DesignSpec.HsiaoWang or DesignSpec.FactorPanel;
        ModelOptions.Require(
            (name == DesignSpec.MarkOgakiSul || Slopes(arguments) is null) && (hasCases || Case(arguments) is null),
            $"`--slopes` belongs to `{DesignSpec.MarkOgakiSul}`, and `--case` to the named designs. Remove them from '{name}'.");
        ModelOptions.Require(
            name == DesignSpec.FactorPanel || Regressors(arguments) is null, $"`--regressors` belongs to `{DesignSpec.FactorPanel}`. Remove it from '{name}'.");
        var design = name switch
        {
            DesignSpec.MarkOgakiSul => SimulationDesign.MarkOgakiSul(MarkOgakiSulCases.Number(Case(arguments) ?? "I"), Slopes(arguments)),
            DesignSpec.ParkOgaki => SimulationDesign.ParkOgaki(Case(arguments) ?? ParkOgakiCases.Names[0]),
            DesignSpec.HsiaoWang => new SimulationDesign(HsiaoWangCases.Spec(Case(arguments) ?? "1")),
            DesignSpec.FactorPanel => FactorPanel(arguments),
            _ when _allowFiles && File.Exists(name) => DesignFile.Read(name),
            ['{', ..] => DesignFile.Parse("The design", name),
            _ => throw new InvalidInputException($"'{name}' is neither a design nor a file. Give {_choices}."),
        };
        ModelOptions.Require(
            (Units(arguments) ?? design.Spec.Units) == design.Spec.Units,
            $"'{name}' has {Wording.Count(design.Spec.Units, "unit")}, so `--units` cannot change that. Remove it, or use `{DesignSpec.FactorPanel}`.");
        return design.WithMissing(Missing(arguments) ?? default);
    }

    private FactorWorld? NamedDesign(Arguments arguments) =>
        Name(arguments) == DesignSpec.FactorPanel && Case(arguments) is { } name ? FactorWorlds.Named(name) : null;

    private SimulationDesign FactorPanel(Arguments arguments)
    {
        var named = NamedDesign(arguments);
        var units = Units(arguments) ?? named?.UsualSize().Units ?? DefaultUnits;
        return new SimulationDesign(FactorWorlds.Spec(named, units, Regressors(arguments) ?? 1));
    }
}
