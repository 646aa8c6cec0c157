using CointCluster.Core.Simulation;

namespace CointCluster.Data.Options;

/// <summary>The argument and options that name a simulation design and its size.</summary>
internal sealed class DesignFlags
{
    private const int DefaultUnits = 100;

    private readonly bool _allowFiles;
    private readonly string _choices;

    /// <param name="options">The set to add them to.</param>
    /// <param name="allowFiles">Whether a design may be a path. A server must not open its own files for a caller.</param>
    public DesignFlags(OptionSet options, bool allowFiles)
    {
        (_allowFiles, _choices) = (allowFiles, $"{DesignSpec.MarkOgakiSul}, {DesignSpec.FactorPanel}, or a JSON {(allowFiles ? "file" : "object")}");
        Name = options.Text("DESIGN", "", $"{_choices}.", ValueKinds.Text | ValueKinds.Structure);
        Case = options.Value<int>(new("--case", "C", $"For {DesignSpec.MarkOgakiSul}: I to VI. Default I.", ValueKinds.Text), "one of I, II, III, IV, V and VI", CaseNumber);
        Slopes = options.Numbers("--slopes", "A,B", $"For {DesignSpec.MarkOgakiSul}: the true slopes. Default 1.4,0.6.");
        Units = options.Count("--units", $"For {DesignSpec.FactorPanel}: units in a sample. Default {DefaultUnits}.");
        Periods = options.Count("--periods", "Periods in a sample.");
    }

    public Flag<int?> Case { get; }

    public Flag<double[]?> Slopes { get; }

    public Flag<int?> Units { get; }

    public Flag<int?> Periods { get; }

    public Flag<string?> Name { get; }

    public int RequiredPeriods(Arguments arguments) =>
        Periods(arguments) ?? throw new InvalidInputException("`--periods` is missing. Give the length of a sample, such as --periods 100.");

    public SimulationDesign Read(Arguments arguments)
    {
        var name = Name(arguments) ?? throw new InvalidInputException($"No design was named. Give {_choices}.");
        ModelOptions.Require(
            name == DesignSpec.MarkOgakiSul || (Case(arguments) is null && Slopes(arguments) is null),
            $"`--case` and `--slopes` belong to `{DesignSpec.MarkOgakiSul}`, not to '{name}'. Remove them.");
        var design = name switch
        {
            DesignSpec.MarkOgakiSul => SimulationDesign.MarkOgakiSul(Case(arguments) ?? 1, Slopes(arguments)),
            DesignSpec.FactorPanel => SimulationDesign.FactorPanel(Units(arguments) ?? DefaultUnits),
            _ when _allowFiles && File.Exists(name) => DesignFile.Read(name),
            ['{', ..] => DesignFile.Parse("The design", name),
            _ => throw new InvalidInputException($"'{name}' is neither a design nor a file. Give {_choices}."),
        };
        ModelOptions.Require(
            (Units(arguments) ?? design.Spec.Units) == design.Spec.Units,
            $"'{name}' has {Wording.Count(design.Spec.Units, "unit")}, so `--units` cannot change that. Remove it, or use `{DesignSpec.FactorPanel}`.");
        return design;
    }

    private static int? CaseNumber(string text) =>
        text is [>= '1' and <= '6'] ? text[0] - '0' : Array.IndexOf(MarkOgakiSulCases.Names, text.ToUpperInvariant()) is >= 0 and var index ? index + 1 : null;
}
