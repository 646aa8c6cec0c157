using CointCluster.Core.Estimators;
using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Workflows;

/// <summary>Restricted slopes, further tests and fitted systems, over all units.</summary>
/// <param name="Restricted">The slopes with each unit's own restrictions imposed.</param>
/// <param name="Tests">Tests of single units.</param>
/// <param name="Systems">Their error-correction models.</param>
/// <param name="UnitsAreTied">Whether a restriction spans units, so that none was imposed.</param>
internal sealed record PanelDetails(List<Coefficient> Restricted, List<WaldTest> Tests, List<ErrorCorrectionModel> Systems, bool UnitsAreTied);

/// <summary>Asks the estimator what it has to say of each unit.</summary>
internal static class UnitDetailsBuilder
{
    public static PanelDetails Build(EstimationRequest request, Plan plan)
    {
        var k = plan.Spec.SlopesPerUnit;
        int Owner(Restriction restriction) => restriction.Slopes[0] / k;
        Restriction WithinUnit(Restriction restriction) => restriction with { Slopes = [.. restriction.Slopes.Select(slope => slope % k)] };

        var tied = plan.Method.Uses(Takes.SeveralResponses) && request.Restrictions.Any(restriction => restriction.Slopes[^1] / k != Owner(restriction));
        var byUnit = (tied ? [] : request.Restrictions).ToLookup(Owner, WithinUnit);
        var all = new PanelDetails([], [], [], tied);
        if (!request.Estimator.DescribesUnits)
            return all;
        List<(int, UnitFault)> faults = [];
        foreach (var (i, unit) in request.Panel.Units.Index())
        {
            if (Describe(request, plan, i, [.. byUnit[i]], faults) is not { } details)
                continue;
            if (details.Restricted is var (slopes, covariance))
                all.Restricted.AddRange(Coefficients(request, plan, slopes.Stacked(), covariance).Select(slope => slope with { Unit = unit }));
            foreach (var (kind, statistic, df) in details.Tests)
                all.Tests.Add(new WaldTest { Name = kind.Name(), Unit = unit, Statistic = statistic, Df = df, PValue = Tails.ChiSquare(statistic, df) });
            if (details.Model is { } model)
                all.Systems.Add(model with { Unit = unit });
        }

        return faults.Count == 0 ? all : throw UnitFault.Refusal(request.Panel.Labels, plan.Spec, faults);
    }

    private static UnitDetails? Describe(EstimationRequest request, Plan plan, int unit, Restriction[] restrictions, List<(int, UnitFault)> faults)
    {
        var panel = request.Panel;
        try
        {
            return request.Estimator.Describe(UnitData.Of(panel.Sample, plan, unit), restrictions, panel.Labels, request.Options);
        }
        catch (InvalidInputException error)
        {
            faults.Add((unit, new UnitFault(-1, error.Message)));
            return null;
        }
    }

    private static IEnumerable<Coefficient> Coefficients(EstimationRequest request, Plan plan, Matrix slopes, Matrix covariance)
    {
        var critical = Tails.NormalCritical(request.Options.Level);
        return plan.Spec.SlopeNames(request.Panel.Labels)
            .Select((name, j) => Coefficient.Normal(name, slopes[j], Math.Sqrt(covariance[j, j]), request.Hypothesis[j], critical));
    }
}
