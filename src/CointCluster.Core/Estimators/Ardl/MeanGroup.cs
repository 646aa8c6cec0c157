namespace CointCluster.Core.Estimators;

/// <summary>The mean group estimator (Pesaran and Smith): least squares for each unit, and the mean of their long-run slopes.</summary>
internal class MeanGroup : ArdlFamily
{
    public override UnitSummary Summary { get; } = new MeanBySpread();

    public override SlopeFit CreateFit(Dense dense, Labels labels) => CreateUnitFit(dense, labels);
}

/// <summary>CS-ARDL (Chudik and Pesaran): the same, given the current and lagged means over units of y and x.</summary>
internal sealed class CsArdl : MeanGroup
{
    public override bool HasMeanControls => true;

    public override void Check(IAssumptions assumptions) => assumptions.IndependentErrors();

    public override Specification Specify(Specification draft, Method method, ModelOptions options, Labels labels)
    {
        var meanLags = options.MeanLags ?? MeanControls.UsualLags(draft.Shape);
        return base.Specify(draft, method, options, labels).With(new MeanControls(meanLags, meanLags));
    }
}

/// <summary>Each unit keeps the slopes of its <see cref="ArdlRegression"/>.</summary>
internal sealed class MeanGroupFit(Dense dense, Labels labels) : DolsFit(dense, labels)
{
    /// <summary>How many times the median unit's standard error counts as out of all proportion.</summary>
    private const double Outlying = 10;

    public override Dynamics DescribeDynamics(FitInput input, Labels names)
    {
        var equation = new ShortRunEquation(input.Plan.Spec, names);
        var dynamics = Dynamics.Of([.. ArdlUnit.All(input).Select(unit => equation.Fit(unit, levels: Algebra.Join(unit.X, unit.LaggedY)))]);
        return dynamics with { Warnings = [.. Warnings(names)] };
    }

    /// <summary>A slope is a ratio to the speed of adjustment, so a unit that hardly adjusts can have any slope, and decide the mean.</summary>
    private IEnumerable<string> Warnings(Labels names)
    {
        IEnumerable<int> Dominant(int j)
        {
            var errors = Enumerable.Range(0, Groups).Select(unit => StdError((unit * K) + j)).ToList();
            var (unit, largest) = errors.Index().MaxBy(error => error.Item);
            var median = errors.Order().ElementAt(Groups / 2);
            return largest > Outlying * median && 2 * largest * largest > errors.Sum(error => error * error) ? [unit] : [];
        }

        var units = new Exclusion([.. Enumerable.Range(0, K).SelectMany(Dominant).Distinct().Order().Select(unit => names.Units[unit])], Groups);
        if (units.Units.Count > 0)
        {
            yield return $"Most of the mean's variance comes from {units.Place}, with a standard error over {Outlying} times the median. " +
                $"Compare the mean under {units.Option}, or use `--method pmg`.";
        }
    }
}
