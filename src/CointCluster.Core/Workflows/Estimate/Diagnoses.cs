using CointCluster.Core.Estimators;
using CointCluster.Core.FirstStep;
using CointCluster.Core.LongRun;

namespace CointCluster.Core.Workflows;

/// <summary>Looks over an estimate's stages for what the user must be told.</summary>
internal static class Diagnoses
{
    /// <summary>Whether every unit fits exactly. If only some do, they leave the system singular, and it is refused.</summary>
    public static bool IsExactFit(FirstSteps purged, Labels labels)
    {
        var exact = labels.Units.Where((_, i) => !purged.Errors.Span(i).ContainsAnyExcept(0.0)).ToList();
        return exact.Count == 0 || exact.Count == purged.Units
            ? exact.Count > 0
            : throw new InvalidInputException(
                $"The model is an exact fit in {Wording.Count(exact.Count, "unit")} ({Wording.List(exact)}): '{labels.Response}' is " +
                "constant there, or follows from the regressors with no error. Leave those out with `--exclude-units`.");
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
    public static void RefuseCopies(FirstSteps purged, Labels labels)
    {
        var copies = ProportionalColumns.Originals(purged.Errors)
            .Select((original, unit) => original == unit ? null : $"{labels.Units[original]} and {labels.Units[unit]}")
            .OfType<string>()
            .ToList();
        if (copies.Count > 0)
        {
            throw new InvalidInputException(
                $"Units {Wording.List(copies)} have the same errors up to scale, so one repeats the other. " +
                "Leave one of each pair out with `--exclude-units`.");
        }
    }

    public static IEnumerable<string> RedundantTerms(FirstSteps purged, Labels labels, string[] terms)
    {
        for (var term = 0; term < purged.InverseMoments.Rows; term++)
        {
            var units = labels.Units.Where((_, i) => purged.InverseMoments[term, i] == 0 && DeterministicFit.IsInRelation(purged, i, term)).ToList();
            if (units.Count > 0)
            {
                yield return $"The deterministic term '{terms[term]}' adds nothing to the others over the periods used, and is " +
                    $"left out for {(units.Count == purged.Units ? "every unit" : Wording.List(units))}.";
            }
        }
    }

    public static IEnumerable<string> Caps(LongRunEstimator longRun, Labels labels)
    {
        if (longRun.PrewhiteningCapped)
            yield return $"The prewhitening filter was near a unit root, and its singular values were capped at {Prewhitening.Cap}.";

        const double Cap = UnitAutoregressions.PersistenceCap;
        var units = labels.Units.Where((_, i) => longRun.Autoregressions?.Persistence(i) > Cap).ToList();
        if (units.Count > 0)
        {
            yield return $"The errors of {Wording.List(units)} are close to a unit root: their AR coefficients sum to more than {Cap}, " +
                $"which the long-run covariance counts as {Cap}. Cointegration is doubtful there.";
        }
    }

    /// <summary>Why a kernel covariance is too poor to invert, or null. Its smallest eigenvalues would be noise, and GLS leans on those.</summary>
    public static string? ThinKernel(Plan plan, Method method, double? bandwidth)
    {
        var (units, rows) = (plan.Spec.Shape.Units, plan.Spec.Rows);
        if (plan.Spec.Regression is { } system && method.IsGls())
        {
            var (series, degrees) = (units * (plan.Spec.Shape.Regressors + 1), system.Kernel.Kernel.DegreesOfFreedom(bandwidth ?? 1, rows));
            return units == 1 || degrees >= 2 * series ? null
                : $"At bandwidth {bandwidth:0.##}, the kernel's {rows:N0} periods are worth about {degrees:0.#} observations, " +
                    $"too few for the long-run covariance of {series:N0} errors and regressors: slopes and standard errors from it cannot be trusted. " +
                    "Use `--method dsur`, fewer units, or `--prewhiten 1`.";
        }

        return method.IsGls() && units > 1 && bandwidth is { } b && plan.LongRun.Kernel.DegreesOfFreedom(b, rows) is var worth && worth < 2 * units
            ? $"At bandwidth {b:0.##}, the kernel's {rows:N0} periods are worth about {worth:0.#} observations, too few to invert the " +
                $"long-run covariance of {units:N0} units: slopes and standard errors from it cannot be trusted. Use `--lrv ar-sur` " +
                "or `--lrv factor`, or `--prewhiten 1` with a smaller `--bandwidth`."
            : null;
    }

    /// <summary>What the estimator itself assumes.</summary>
    public static IEnumerable<string> Assumptions(Specification spec, Method method)
    {
        if (method == Method.Ols)
        {
            yield return "OLS is biased, and its asymptotic tests are invalid, unless the regressors are strictly exogenous. " +
                "`--method dols` and `fmols` correct for that.";
        }

        if (method == Method.Triangular)
            yield return "The triangular ML assumes errors with no serial correlation. If they have any, use `--method spectral` or `johansen`.";
        if (spec.Shape is { Units: > 1, Responses: > 1 })
            yield return "With several left-hand variables, the group mean's standard error and the tests over units assume that the units are independent.";
    }

    /// <summary>For results without a bootstrap. The thresholds mark where simulated sizes are far above 5%.</summary>
    public static IEnumerable<string> Asymptotics(Specification spec, bool canBootstrap)
    {
        var units = spec.Shape.Units;
        if (spec.Rows <= 100 || units > 50 || 5 * units > spec.Rows)
        {
            yield return $"Asymptotic p-values and intervals should not be trusted with {Wording.Count(units, "unit")} and " +
                $"{spec.Rows:N0} periods: such tests reject true nulls far too often, the Wald tests most of all." +
                (canBootstrap ? " Use `--bootstrap 999`." : "");
        }
    }
}
