using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Estimators;

/// <summary>The pooled mean group estimator (Pesaran, Shin and Smith): common long-run slopes, and all else for each unit, by ML.</summary>
internal sealed class PooledMeanGroup : ArdlFamily
{
    public override UnitSummary Summary { get; } = new PooledSlopes(byUnit: Method.MeanGroup);

    public override (EstimateTest Kind, int Df)[] OwnTests(PanelShape shape) => shape.Units > 1 ? [(EstimateTest.Hausman, shape.Regressors)] : [];

    public override SlopeFit CreateFit(Dense dense, Labels labels) => new PooledMeanGroupFit(dense);
}

/// <summary>The highest peak of the <see cref="PooledLikelihood"/> that any of several starts leads to.</summary>
internal sealed class PooledMeanGroupFit(Dense dense) : PooledFit(dense)
{
    /// <summary>How many units' own slopes serve as starts, beside the mean of all.</summary>
    private const int UnitStarts = 8;

    private Peak[] _peaks = [];
    private double[] _hausman = [];

    /// <summary>The directions that the Hausman test leaves out.</summary>
    private int _untested;

    public override ReadOnlySpan<double> OwnStatistics => _hausman;

    public override void Estimate(in FitInput input)
    {
        var purged = input.Purged;
        var likelihood = new PooledLikelihood(ArdlUnit.All(input));
        var meanGroup = purged.UnitSlopes * Algebra.Build(purged.Units, 1, (_, _) => 1.0 / purged.Units);
        _peaks = [.. OwnSlopes(purged).Prepend(meanGroup).Select(likelihood.Climb).OrderByDescending(peak => peak.LogLikelihood)];
        ModelOptions.Require(
            _peaks[0].Information.IsPositiveDefinite(),
            "The likelihood of `--method pmg` has no maximum: the units do not adjust to any common long-run slopes. Use `--method mg` to see their own.");

        Reset(1, purged.K);
        _peaks[0].Slopes.CopyTo(Slopes);
        _peaks[0].Information.Inverse().CopyTo(Blocks);
        _hausman = purged.Units > 1 ? [Hausman(purged, meanGroup)] : [];
    }

    public override Dynamics DescribeDynamics(FitInput input, Labels names)
    {
        var equation = new ShortRunEquation(input.Plan.Spec, names);
        var dynamics = Dynamics.Of([.. ArdlUnit.All(input).Select(unit => equation.Fit(unit, levels: unit.LaggedY - (unit.X * Slopes)))]);
        return dynamics with { LogLikelihood = _peaks[0].LogLikelihood, Warnings = [.. Warnings()] };
    }

    /// <summary>The slopes of some units, from all over their range. A peak lies near the own slopes of the units that make it.</summary>
    private static IEnumerable<Matrix> OwnSlopes(FirstSteps purged)
    {
        int[] ranked = [.. Enumerable.Range(0, purged.Units).OrderBy(unit => purged.UnitSlopes[0, unit])];
        var starts = Math.Min(UnitStarts, ranked.Length);
        return Enumerable.Range(0, starts).Select(start => purged.UnitSlopes.Column(ranked[((2 * start) + 1) * ranked.Length / (2 * starts)]));
    }

    /// <summary>The mean group's distance from these slopes, under the difference of their covariances, in the directions in which that is positive.</summary>
    /// <remarks>Both are first measured in these slopes' standard errors, so that the regressors' order and scale play no part.</remarks>
    private double Hausman(FirstSteps purged, Matrix meanGroup)
    {
        var root = _peaks[0].Information.Root();
        var spread = (purged.UnitSlopes.T.Centred() * root).Moments() / (purged.Units - 1);
        var eigen = new SymmetricEigen(Dense);
        eigen.Decompose(spread);
        var distances = eigen.Leading(K).Cross(root.Cross(meanGroup - Slopes));

        var tested = Enumerable.Range(0, K).Where(j => eigen[j] > 1).ToList();
        _untested = K - tested.Count;
        return tested.Sum(j => distances[j] * distances[j] / (eigen[j] - 1));
    }

    private IEnumerable<string> Warnings()
    {
        var best = _peaks[0];
        if (!best.Converged)
            yield return "The search for the likelihood's maximum did not converge, so do not rely on these slopes. Use `--method mg` to see the units' own.";

        // One that the likelihood ratio does not reject at 5%, and that lies more than a standard error away.
        var critical = Tails.ChiSquareCritical(0.05, K);
        bool IsApart(Matrix distance) => distance.Cross(best.Information * distance)[0] > 1;
        bool IsRival(Peak peak) => peak.Converged && 2 * (best.LogLikelihood - peak.LogLikelihood) < critical && IsApart(peak.Slopes - best.Slopes);
        if (Array.Find(_peaks, IsRival) is { } rival)
        {
            yield return $"The likelihood has another peak, at {string.Join(", ", rival.Slopes.Span(0).ToArray().Select(slope => $"{slope:G4}"))}, whose " +
                $"logarithm is only {best.LogLikelihood - rival.LogLikelihood:0.##} lower. The units may not share their slopes: compare `--method mg`.";
        }

        if (_untested == K)
            yield return "The mean group has the smaller variance here, so the Hausman test says nothing. Read the homogeneity check.";
        else if (_untested > 0)
            yield return "In some direction the mean group has the smaller variance here. The Hausman test leaves that out, and can miss a difference.";
    }
}
