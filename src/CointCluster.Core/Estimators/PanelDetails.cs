using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Estimators;

/// <summary>What an estimator reports of one unit beyond its slopes.</summary>
internal sealed record UnitDetails
{
    /// <summary>The slopes and their covariance with the restrictions imposed.</summary>
    public (Matrix Slopes, Matrix Covariance)? Restricted { get; init; }

    /// <summary>A chi-square test.</summary>
    public (EstimateTest Kind, double Statistic, int Df)? Test { get; init; }

    public ErrorCorrectionModel? Model { get; init; }
}

/// <summary>The <see cref="UnitDetails"/> of all units, as the rows of a result.</summary>
internal sealed class PanelDetails
{
    public List<Coefficient> Restricted { get; } = [];

    public List<WaldTest> Tests { get; } = [];

    public List<ErrorCorrectionModel> Systems { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>Describes each unit under the restrictions on its own slopes. If any restriction spans units, none is imposed.</summary>
    public static PanelDetails Of(
        Panel panel, Plan plan, EstimationOptions options, Restriction[] restrictions, Func<UnitData, Restriction[], UnitDetails?> describe)
    {
        var k = plan.Spec.SlopesPerUnit;
        int Owner(Restriction restriction) => restriction.Slopes[0] / k;
        Restriction WithinUnit(Restriction restriction) => restriction with { Slopes = [.. restriction.Slopes.Select(slope => slope % k)] };
        var tied = restrictions.Any(restriction => restriction.Slopes[^1] / k != Owner(restriction));
        var byUnit = (tied ? [] : restrictions).ToLookup(Owner, WithinUnit);
        var names = plan.Spec.SlopeNames(panel.Labels);
        var all = new PanelDetails();
        if (tied)
            all.Warnings.Add("A restriction ties units together, so it has a Wald test only. Restricted estimates are made unit by unit.");

        List<(int, UnitFault)> faults = [];
        foreach (var (i, unit) in panel.Units.Index())
        {
            try
            {
                all.Add(unit, describe(UnitData.Of(panel.Sample, plan, i), [.. byUnit[i]]), names, options);
            }
            catch (InvalidInputException error)
            {
                faults.Add((i, new UnitFault(-1, error.Message)));
            }
        }

        return faults.Count == 0 ? all : throw UnitFault.Refusal(panel.Labels, plan.Spec, faults);
    }

    private void Add(string unit, UnitDetails? details, string[] names, EstimationOptions options)
    {
        if (details?.Restricted is var (slopes, covariance))
        {
            var critical = Tails.NormalCritical(options.Level);
            var stacked = slopes.Stacked();
            Coefficient Row(string name, int j) => Coefficient.Normal(name, stacked[j], Math.Sqrt(covariance[j, j]), options.Null?[j] ?? 0, critical);
            Restricted.AddRange(names.Select(Row).Select(row => row with { Unit = unit }));
        }

        if (details?.Test is var (test, statistic, df))
            Tests.Add(new WaldTest { Name = test.Name(), Unit = unit, Statistic = statistic, Df = df, PValue = Tails.ChiSquare(statistic, df) });
        if (details?.Model is { } model)
            Systems.Add(model with { Unit = unit });
    }
}
