using CointCluster.Core.FirstStep;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Inference;

/// <summary>Pesaran's CD test of what the means over units leave in the errors.</summary>
/// <remarks>
/// Taking out the means shifts the statistic by a multiple of the root of T, even if nothing is left (Juodis and Reese), so its normal
/// p-value is too small. Draws have that shift: they keep the common trend, and give each unit's own errors a random sign.
/// </remarks>
internal sealed record DependenceCheck(double Statistic, double PValue, bool ByBootstrap)
{
    public static DependenceCheck Run(FittedSample sample, Resampler? resampler)
    {
        var statistic = Cd(sample.Input.Purged);
        if (resampler is not { Draws: >= 2 * AssumptionChecks.FewestDraws })
            return new DependenceCheck(statistic, Tails.NormalTwoSided(statistic), ByBootstrap: false);

        var job = new DependenceJob(sample.Labels, sample.Plan, sample.Input.Purged.UnitSlopes.Stacked().Span(0).ToArray(), resampler.Settings);
        var draws = resampler.Run(job, [statistic, -statistic], most: Resampler.FewDraws);
        return new DependenceCheck(statistic, Math.Min(2 * Math.Min(draws.PValue(0) ?? 1, draws.PValue(1) ?? 1), 1), ByBootstrap: true);
    }

    /// <summary>The sum over periods and pairs of units of the products of standardized errors, over the root of their number.</summary>
    public static double Cd(FirstSteps steps)
    {
        double[] sums = new double[steps.Rows], present = new double[steps.Rows];
        var balanced = steps.Present.Columns == 0;
        for (var unit = 0; unit < steps.Units; unit++)
        {
            var errors = steps.Errors.Span(unit);
            var rows = balanced ? steps.Rows : steps.Present.Span(unit).Count(1.0);
            var deviation = Math.Sqrt(steps.Errors.Column(unit).Squares / rows);
            for (var t = 0; t < errors.Length; t++)
            {
                sums[t] += errors[t] / deviation;
                present[t] += balanced ? 1 : steps.Present[t, unit];
            }
        }

        var products = (sums.Sum(sum => sum * sum) - present.Sum()) / 2;
        var pairs = present.Sum(units => units * (units - 1) / 2);
        return products / Math.Sqrt(Math.Max(pairs, 1));
    }
}

/// <summary>Draws of the statistic and of its negative, for the two tails.</summary>
internal sealed record DependenceJob(Labels Labels, Plan Plan, double[] Slopes, DrawSettings Draws) : ReplicationJob
{
    public override bool NeedsPanel => true;

    public override IReplicator CreateReplicator(Matrix panel)
    {
        var world = new SlopeWorld(Plan, Labels, Draws with { UnrelatedErrors = true }, SieveRules.Fitted);
        return new Replicator(Plan, world.Fit(new PanelSample(Plan.Spec.Shape, panel), Slopes));
    }

    private sealed class Replicator(Plan plan, SlopeWorld world) : IReplicator
    {
        public int Width => 2;

        public void Run(int replication, Span<double> row)
        {
            row[0] = DependenceCheck.Cd(world.Prepare(world.Draw(replication), plan, plan.LongRun).Purged);
            row[1] = -row[0];
        }
    }
}
