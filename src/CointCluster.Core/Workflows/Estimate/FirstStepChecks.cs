using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Workflows;

/// <summary>Looks in the first steps for data that leave nothing to estimate.</summary>
internal static class FirstStepChecks
{
    /// <summary>Whether every unit fits exactly. If only some do, they leave the system singular, and it is refused.</summary>
    public static bool IsExactFit(Matrix errors, Labels labels)
    {
        var exact = labels.Units.Where((_, i) => !errors.Span(i).ContainsAnyExcept(0.0)).ToList();
        return exact.Count == 0 || exact.Count == errors.Columns
            ? exact.Count > 0
            : throw new InvalidInputException(
                $"The model is an exact fit in {Wording.Count(exact.Count, "unit")} ({Wording.List(exact)}): '{labels.Response}' is " +
                $"constant there, or follows from the regressors with no error. Leave those out with {new Exclusion(exact, errors.Columns).Option}.");
    }

    /// <summary>Units that each fit exactly make an exact pooled fit only if their slopes agree.</summary>
    public static void RefuseDifferentSlopes(FirstSteps purged, Matrix common)
    {
        double misfit = 0, fit = 0;
        for (var slope = 0; slope < purged.Slopes; slope++)
        {
            var (unit, j) = Math.DivRem(slope, purged.K);
            misfit += Math.Abs(purged.UnitSlopes[j, unit] - common[j]) * purged.Root(unit)[j, j];
            fit += Math.Abs(common[j]) * purged.Root(unit)[j, j];
        }

        ModelOptions.Require(
            misfit <= 1e-6 * fit,
            "Every unit is an exact fit, but with different slopes, so there is no common slope to estimate. Use `--method dols` to see them.");
    }

    /// <summary>A copied unit would count the same evidence twice, under any long-run covariance.</summary>
    public static void RefuseCopies(Matrix errors, Labels labels)
    {
        var copies = ProportionalColumns.Originals(errors)
            .Select((original, unit) => (Original: labels.Units[original], Copy: labels.Units[unit]))
            .Where(pair => pair.Original != pair.Copy)
            .ToList();
        if (copies.Count > 0)
        {
            throw new InvalidInputException(
                $"Units {Wording.List(copies.Select(pair => $"{pair.Original} and {pair.Copy}"))} have the same errors up to scale, " +
                $"so one repeats the other. Leave one of each pair out, as with {new Exclusion(copies.ConvertAll(pair => pair.Copy), errors.Columns).Option}.");
        }
    }
}
