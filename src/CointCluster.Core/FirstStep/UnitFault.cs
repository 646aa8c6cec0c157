namespace CointCluster.Core.FirstStep;

/// <summary>Why a unit's first step failed. A unit grain knows no names, so the message is made later.</summary>
/// <param name="Regressor">One with no variation of its own, or -1.</param>
/// <param name="Reason">Otherwise, the cause and the remedy.</param>
internal sealed record UnitFault(int Regressor, string? Reason)
{
    public InvalidInputException Refusal(Labels labels, Specification spec, int unit) => new(Reason is not null
        ? $"{spec.Regression?.Method.Title()} fails in unit {labels.Units[unit]}: {Reason}"
        : $"The regressor '{labels.Regressors[Regressor]}' has no variation of its own in unit {labels.Units[unit]}: it is constant, " +
            "or a combination of the other regressors, their differences and the deterministic terms. Remove it from the model " +
            "(a dummy belongs in `--deterministic`), or leave the unit out with `--exclude-units`.");
}
