namespace CointCluster.Core.FirstStep;

/// <summary>Why a unit's first step failed. A unit grain knows no names, so the message is made later.</summary>
/// <param name="Regressor">One with no variation of its own, or -1.</param>
/// <param name="Reason">Otherwise, the cause and the remedy.</param>
internal sealed record UnitFault(int Regressor, string? Reason)
{
    public static InvalidInputException Refusal(Labels labels, Specification spec, IEnumerable<(int Unit, UnitFault Fault)> faults) => Exclusion.Refusal(
        [.. faults.OrderBy(faulty => faulty.Unit).Select(faulty => (labels.Units[faulty.Unit], faulty.Fault))],
        labels.Units.Length,
        (place, fault) => fault.Reason is not null
            ? $"{spec.Regression?.Method.Title() ?? "The regression"} fails in {place}: {fault.Reason}"
            : $"The regressor '{labels.Regressors[fault.Regressor]}' has no variation of its own in {place}: it is constant, " +
                $"or a combination of the other regressors, their differences{(spec.Means is null ? "" : ", their means over units")} " +
                "and the deterministic terms. Remove it from the model " +
                "(a dummy belongs in `--deterministic`)");
}
