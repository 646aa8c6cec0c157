using CointCluster.Core.Estimators;
using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Workflows;

/// <summary>Adds to a result what its estimator has to say of each unit: restricted slopes, further tests, the fitted system.</summary>
internal static class Findings
{
    private const double Size = 0.05;

    public static EstimationResult Add(EstimationResult result, Panel panel, Plan plan, Restriction[] restrictions, EstimationOptions options)
    {
        if (plan.Spec.UnitRegression is not { } regression || options.Method.IsPooled())
            return result;
        var (names, critical, k) = (plan.Spec.SlopeNames(panel.Labels), Tails.NormalCritical(options.Level), plan.Spec.SlopesPerUnit);
        List<string> warnings = [.. result.Warnings];
        if (regression.IsSystem && Array.Exists(restrictions, restriction => restriction.Slopes[0] / k != restriction.Slopes[^1] / k))
        {
            warnings.Add("A restriction ties units together, so it has a Wald test only. Restricted estimates are made unit by unit.");
            restrictions = [];
        }

        var byUnit = restrictions.ToLookup(
            restriction => restriction.Slopes[0] / k, restriction => restriction with { Slopes = [.. restriction.Slopes.Select(slope => slope % k)] });
        var (restricted, tests, systems) = (new List<Coefficient>(), result.Tests.ToList(), new List<ErrorCorrectionModel>());
        foreach (var (i, unit) in panel.Units.Index())
        {
            UnitDetails? details;
            try
            {
                details = regression.Describe(UnitData.Of(panel.Sample, plan, i), [.. byUnit[i]], panel.Labels, options);
            }
            catch (InvalidInputException error)
            {
                throw new UnitFault(-1, error.Message).Refusal(panel.Labels, plan.Spec, i);
            }

            if (details?.Restricted is var (slopes, covariance) && slopes.Stacked() is var stacked)
            {
                restricted.AddRange(names.Select(
                    (name, j) => Coefficient.Normal(name, stacked[j], Math.Sqrt(covariance[j, j]), options.Null?[j] ?? 0, critical) with { Unit = unit }));
            }

            tests.AddRange((details?.Tests ?? []).Select(test =>
                new WaldTest { Name = test.Name, Unit = unit, Statistic = test.Statistic, Df = test.Df, PValue = Tails.ChiSquare(test.Statistic, test.Df) }));
            if (details?.Model is { } model)
                systems.Add(model with { Unit = unit });
        }

        if (tests.Where(test => test is { Name: "identification", PValue: > Size }).Select(test => test.Unit ?? "").ToList() is { Count: > 0 } weak)
        {
            warnings.Add(
                $"The instruments may not identify the equation in {Wording.List(weak)}: the rank condition is not confirmed at 5%. " +
                "Do not trust the estimates there.");
        }

        return result with { Restricted = restricted, Tests = tests, Systems = systems, Warnings = warnings };
    }
}
