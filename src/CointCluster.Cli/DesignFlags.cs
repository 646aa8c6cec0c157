using System.CommandLine;
using CointCluster.Core.Simulation;
using CointCluster.Data;

namespace CointCluster.Cli;

/// <summary>The argument and options that name a simulation design and its size.</summary>
internal sealed class DesignFlags
{
    private const string Choices = $"{DesignSpec.MarkOgakiSul}, {DesignSpec.FactorPanel}, or a JSON file";
    private const int DefaultUnits = 100;

    private readonly Argument<string?> _design = new("DESIGN") { Description = $"{Choices}.", Arity = ArgumentArity.ZeroOrOne };

    public DesignFlags(Command command)
    {
        command.Add(_design);
        Case = command.Value<int>("--case", "C", $"For {DesignSpec.MarkOgakiSul}: I to VI. Default I.", "one of I, II, III, IV, V and VI", CaseNumber);
        Slopes = command.Numbers("--slopes", "A,B", $"For {DesignSpec.MarkOgakiSul}: the true slopes. Default 1.4,0.6.");
        Units = command.Count("--units", $"For {DesignSpec.FactorPanel}: units in a sample. Default {DefaultUnits}.");
        Periods = command.Count("--periods", "Periods in a sample.");
    }

    public Flag<int?> Case { get; }

    public Flag<double[]?> Slopes { get; }

    public Flag<int?> Units { get; }

    public Flag<int?> Periods { get; }

    public string? Name(ParseResult arguments) => arguments.GetValue(_design);

    public int RequiredPeriods(ParseResult arguments) =>
        Periods(arguments) ?? throw new InvalidInputException("`--periods` is missing. Give the length of a sample, such as --periods 100.");

    public SimulationDesign Read(ParseResult arguments)
    {
        var name = Name(arguments) ?? throw new InvalidInputException($"No design was named. Give {Choices}.");
        ModelOptions.Require(
            name == DesignSpec.MarkOgakiSul || (Case(arguments) is null && Slopes(arguments) is null),
            $"`--case` and `--slopes` belong to `{DesignSpec.MarkOgakiSul}`, not to '{name}'. Remove them.");
        var design = name switch
        {
            DesignSpec.MarkOgakiSul => SimulationDesign.MarkOgakiSul(Case(arguments) ?? 1, Slopes(arguments)),
            DesignSpec.FactorPanel => SimulationDesign.FactorPanel(Units(arguments) ?? DefaultUnits),
            _ when File.Exists(name) => DesignFile.Read(name),
            _ => throw new InvalidInputException($"'{name}' is neither a design nor a file. Give {Choices}."),
        };
        ModelOptions.Require(
            (Units(arguments) ?? design.Spec.Units) == design.Spec.Units,
            $"'{name}' has {Wording.Count(design.Spec.Units, "unit")}, so `--units` cannot change that. Remove it, or use `{DesignSpec.FactorPanel}`.");
        return design;
    }

    private static int? CaseNumber(string text) =>
        text is [>= '1' and <= '6'] ? text[0] - '0' : Array.IndexOf(MarkOgakiSulCases.Names, text.ToUpperInvariant()) is >= 0 and var index ? index + 1 : null;
}
