using CointCluster.Core.Estimators;
using CointCluster.Core.FirstStep;
using CointCluster.Core.Hierarchy;

namespace CointCluster.Core.Workflows;

/// <summary>A posterior's figures as named rows, each with its median and its central credible interval.</summary>
/// <param name="firstSteps">They tell which deterministic terms each unit has.</param>
internal sealed class PosteriorRows(EstimationRequest request, Specification spec, FirstSteps firstSteps, Posterior posterior)
{
    private const string Speed = "adjustment";

    private readonly Labels _labels = request.Panel.Labels;
    private readonly DrawLayout _layout = posterior.Layout;

    private IEnumerable<(int Index, string Name)> Units => _labels.Units.Index();

    private IEnumerable<(int Index, string Name)> Regressors => _labels.Regressors.Index();

    /// <summary>The deterministic terms, and the stationary regressors that are fitted as those are.</summary>
    private Coefficient[] Terms => field ??=
    [
        .. from unit in Units
           from term in spec.TermNames(_labels).Index()
           where DeterministicFit.IsIdentified(firstSteps, unit.Index, term.Index)
           select Row(unit.Name, term.Item, posterior.OfUnit(_layout.Level(unit.Index, Place(term.Index))), 0),
    ];

    public Coefficient[] Slopes() =>
    [
        .. from unit in Units
           from regressor in Regressors
           select Row(unit.Name, regressor.Name, posterior.OfUnit(_layout.Slope(unit.Index, regressor.Index)), request.Hypothesis[regressor.Index]),
    ];

    public Coefficient[] Means() =>
        [.. Regressors.Select(x => Row(null, x.Name, posterior.OfPopulation(DrawLayout.MeanSlope(x.Index)), request.Hypothesis[x.Index]))];

    /// <summary>The posterior covariance of the mean slopes.</summary>
    /// <param name="means">The rows of <see cref="Means"/>, whose deviations come from all sweeps. The units' draws give the correlations.</param>
    public double[][] MeanCovariance(Coefficient[] means)
    {
        var draws = posterior.UnitDraws;
        var correlated = Algebra.Build(draws.Count, _layout.Regressors, (draw, j) => draws[draw][_layout.Slope(_layout.Units, j)]).Centred().Moments();
        double[] scales = [.. means.Select((mean, j) => mean.StdError.GetValueOrDefault() / Math.Sqrt(correlated[j, j]))];
        return Algebra.Build(scales.Length, scales.Length, (i, j) => scales[i] * scales[j] * correlated[i, j]).ToRows();
    }

    public SlopeInterval[] Spreads() =>
    [
        .. from regressor in Regressors
           let draws = posterior.OfPopulation(_layout.Spread(regressor.Index))
           let interval = draws.Interval(request.Options.Level)
           select new SlopeInterval(regressor.Name, draws.Median, interval.Low, interval.High),
    ];

    /// <remarks>The model takes it for granted that gaps close, so a speed is not held against zero.</remarks>
    public Adjustment[] Speeds() =>
    [
        Adjustment.Of(Row(null, Speed, posterior.OfPopulation(_layout.MeanSpeed), null)),
        .. Units.Select(unit => Adjustment.Of(Row(unit.Name, Speed, posterior.OfUnit(_layout.Speed(unit.Index)), null))),
    ];

    public Coefficient[] Deterministic() => Array.FindAll(Terms, term => !IsStationary(term));

    public Coefficient[] ShortRun() => Array.FindAll(Terms, IsStationary);

    public IEnumerable<PosteriorTail> Tails()
    {
        var k = _layout.Regressors;
        Restriction[] atNull = [.. request.Hypothesis.Select((value, j) => new Restriction([(_layout.Units * k) + j], [1], value))];
        if (k > 1 && request.Options.Null is not null)
            yield return new PosteriorTail(EstimateTest.Joint.Name(), k, JointTail.Of(posterior, atNull));
        if (request.Restrictions is { Length: > 0 } restrictions)
            yield return new PosteriorTail(EstimateTest.Restriction.Name(), restrictions.Length, JointTail.Of(posterior, restrictions));
    }

    private bool IsStationary(Coefficient term) => request.Panel.Origin.Stationary.Contains(term.Term);

    /// <summary>Results list the constant first, and the sampler has it last.</summary>
    private int Place(int term) => !spec.HasConstant ? term : term == 0 ? _layout.Levels - 1 : term - 1;

    private Coefficient Row(string? unit, string term, PosteriorDraws draws, double? tested)
    {
        var (low, high) = draws.Interval(request.Options.Level);
        return new Coefficient
        {
            Unit = unit,
            Term = term,
            Estimate = draws.Median,
            StdError = draws.Deviation,
            CiLow = low,
            CiHigh = high,
            TailProbability = tested is { } value ? draws.TailProbability(value) : null,
        };
    }
}
