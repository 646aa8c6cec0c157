using CointCluster.Core.Estimators;
using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Blocks;

/// <summary>Has the blocks choose lags and run first steps, and gathers the purged series for the later stages.</summary>
internal class BlockUnitWork(Panel panel, UnitBlocks blocks) : UnitWork(panel)
{
    protected UnitBlocks Blocks => blocks;

    public override double[][] ScoreShifts(Method method, LagSearch search, Dense dense)
    {
        var scores = new double[Panel.Sample.Shape.Units][];
        foreach (var (units, reply) in blocks.Each(units => new BlockCall(new ScoreTask(method, search with { Spec = search.Spec.SeenBy(units) }))))
        {
            foreach (var (place, unit) in units.Index())
                scores[unit] = reply.ByUnit.Span(place).ToArray();
        }

        return scores;
    }

    public override FirstSteps Purge(Plan plan, Dense dense)
    {
        var controls = new SharedControls(dense);
        var purged = new FirstSteps().Reset(plan.Spec, plan.Spec.Shape.Units);
        var shared = plan.Spec.Controls == ControlSet.All ? Bases(plan, controls) : Means(plan, controls);
        return Purge(plan, shared, purged, FirstStepColumns.Series(purged));
    }

    /// <param name="sharedOf">The shared controls of a block whose units have these leads and lags.</param>
    /// <param name="series">Take their series, or a sketch if they have no room for those.</param>
    protected FirstSteps Purge(Plan plan, Func<Shifts[], (Matrix, BasisPlace[])> sharedOf, FirstSteps purged, Matrix[] series)
    {
        BlockCall Call(int[] units)
        {
            var shifts = Array.ConvertAll(units, unit => plan.UnitShifts[unit]);
            var (shared, places) = sharedOf(shifts);
            var task = new PurgeTask(plan.Method, plan.Spec.SeenBy(units), places, KeepsSeries: purged.Errors.Rows == 0);
            return new BlockCall(task, shared, PurgeTask.Columns(shifts));
        }

        List<(int, UnitFault)> faults = [];
        foreach (var (units, reply) in blocks.Each(Call))
        {
            FirstStepColumns.Unpack(reply.ByUnit, units, purged, series);
            faults.AddRange(from pair in units.Zip(reply.Faults) where pair.Second is not null select (pair.First, pair.Second));
        }

        return faults.Count == 0 ? purged : throw UnitFault.Refusal(Panel.Labels, plan.Spec, faults);
    }

    private Func<Shifts[], (Matrix, BasisPlace[])> Means(Plan plan, SharedControls controls)
    {
        var means = new Matrix(plan.Spec.Shape.Periods, plan.SharedSeries);
        for (var j = 0; j < means.Columns; j++)
            controls.Mean(Panel.Sample, j).CopyTo(means.Column(j));
        var shared = Algebra.Join(means, PeriodMeans.OfLevels(Panel.Sample, plan.Spec.Means));
        return _ => (shared, []);
    }

    private Func<Shifts[], (Matrix, BasisPlace[])> Bases(Plan plan, SharedControls controls)
    {
        controls.Load(Panel.Sample, plan);
        var bases = plan.DistinctShifts.ToDictionary(shifts => shifts, shifts => controls.Basis(Panel.Sample, plan.Spec, shifts).Copy());
        return wanted =>
        {
            List<BasisPlace> places = [];
            foreach (var shifts in wanted.Distinct())
                places.Add(new BasisPlace(shifts, places.Sum(place => place.Columns), bases[shifts].Columns));
            return (places is [var only] ? bases[only.Shifts] : Algebra.Join([.. places.Select(place => bases[place.Shifts])]), [.. places]);
        };
    }
}
