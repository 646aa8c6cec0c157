using CointCluster.Core.Replication;

namespace CointCluster.Core.Hierarchy;

/// <summary>The posterior of the hierarchical model, as the pooled draws of the readings that the data do not reject.</summary>
internal sealed class Posterior
{
    /// <summary>The sweeps of each chain after which a run stops, settled or not. Panels of fewer observations than these get more in proportion.</summary>
    private const int MostSweeps = 50_000, SmallPanel = 4_000;

    /// <summary>The largest R-hat of a settled run.</summary>
    private const double SettledRHat = 1.01;

    /// <summary>The largest Monte Carlo errors of a settled run's interval ends, as shares of their widths: for mean slopes, and for the rest.</summary>
    private const double SlopeError = 0.0085, OtherError = 0.02;

    /// <summary>The reading that y alone adjusts sees nothing of a slope if its interval is so many times as wide as the other's.</summary>
    private const double Blind = 3;

    private const int FirstSweeps = 2_500;

    /// <summary>A round is kept to about so many sweeps times observations, which take some seconds, so that little is lost with a silo.</summary>
    private const long RoundWork = 600_000_000;

    /// <summary>A chain's round reports about so many figures of the units, but in no fewer draws and no more than these.</summary>
    private const int UnitFigures = 1 << 20, FewestUnitDraws = 50, MostUnitDraws = 2_500;

    private readonly ChainDraws _draws;
    private readonly SamplerSettings _settings;
    private readonly Adjusts[] _tried;
    private readonly int _cap;

    /// <summary>Runs the chains.</summary>
    /// <exception cref="InvalidInputException">The data cannot be put on the standard scale, or a chain fails.</exception>
    public Posterior(PanelSample sample, HierarchicalSpec spec, SamplerSettings settings, Replicate replicate)
    {
        var panel = StandardPanel.Of(sample, spec);
        _settings = settings;
        _tried = settings.Adjusts == Adjusts.Auto ? [Adjusts.Both, Adjusts.Y] : [settings.Adjusts];
        _cap = (int)Math.Clamp((long)MostSweeps * SmallPanel / sample.Shape.Observations(), MostSweeps, Limits.Sweeps);
        Readings = _tried;
        bool[] chains = [.. _tried.SelectMany(reading => Enumerable.Repeat(reading == Adjusts.Both, settings.Chains))];
        _draws = new ChainDraws(ChainJob.Layout(panel), chains.Length, panel.Periods, ChainJob.StateColumns(panel, spec.Priors));

        var longest = (int)Math.Clamp(RoundWork / sample.Shape.Observations(), FewestUnitDraws, MostSweeps);
        var unitDraws = Math.Clamp(UnitFigures / Layout.OfUnits, FewestUnitDraws, MostUnitDraws);
        Limits.Check((long)Layout.OfUnits * unitDraws * chains.Length, Limits.Cells / 2, "drawn figures of units", "Use fewer units, terms or `--chains`.");
        for (var wanted = settings.Sweeps ?? FirstSweeps; Sweeps < wanted; wanted = Sweeps < wanted ? wanted : Review())
        {
            var rounds = (wanted - Sweeps + longest - 1) / longest;
            var sweeps = (wanted - Sweeps) / rounds;
            var job = new ChainJob(spec, chains, settings.Seed, new Round(Sweeps, sweeps, Math.Min(unitDraws, sweeps)));
            var withStates = Sweeps == 0 ? sample.Values : Algebra.Join(sample.Values, _draws.States);

            // The chains of a rejected reading come last, and stop.
            var failures = replicate(job, withStates, Readings.Length * settings.Chains, _draws.Sink(job.Round, job.Width(panel)));
            ModelOptions.Require(
                failures.Count == 0,
                "A chain of the sampler left the range of ordinary numbers. That happens when the fit is all but exact: check that the model is " +
                "not an identity, or use `--method dols`.");
        }
    }

    public DrawLayout Layout => _draws.Layout;

    /// <summary>How many chains each reading had.</summary>
    public int Chains => _settings.Chains;

    /// <summary>How many sweeps each chain made, its warm-up included.</summary>
    public int Sweeps => _draws.Sweeps;

    /// <summary>The readings whose draws are pooled.</summary>
    public Adjusts[] Readings { get; private set; }

    /// <summary>The largest split R-hat of the mean slopes, their spreads and the mean speed.</summary>
    public double RHat { get; private set; }

    /// <summary>The effective draws of the mean slope that has fewest.</summary>
    public double EffectiveDraws { get; private set; }

    /// <summary>The largest Monte Carlo error of an end of a mean slope's interval, as a share of its width.</summary>
    public double EndError { get; private set; }

    public bool IsSettled { get; private set; }

    /// <summary>Each draw's figures of all units.</summary>
    public List<ArraySegment<double>> UnitDraws => field ??= _draws.OfUnits(Readings.SelectMany(ChainsOf));

    /// <summary>The draws of one of the population's figures.</summary>
    public PosteriorDraws OfPopulation(int figure) => new([.. Readings.SelectMany(reading => Draws(reading, figure)).SelectMany(chain => chain)]);

    /// <summary>The draws of one of the population's figures under one of the <see cref="Readings"/>.</summary>
    public PosteriorDraws OfPopulation(int figure, Adjusts reading) => new([.. Draws(reading, figure).SelectMany(chain => chain)]);

    /// <summary>The draws of one of the units' figures.</summary>
    public PosteriorDraws OfUnit(int figure) => new([.. UnitDraws.Select(draw => draw[figure])]);

    private double[][] Draws(Adjusts reading, int figure) => [.. ChainsOf(reading).Select(chain => _draws.OfPopulation(chain, figure))];

    private IEnumerable<int> ChainsOf(Adjusts reading) => Enumerable.Range(Array.IndexOf(_tried, reading) * _settings.Chains, _settings.Chains);

    /// <summary>Judges the draws so far, and gives the sweeps that each chain should come to.</summary>
    private int Review()
    {
        if (Readings.Length > 1 && RejectsResponseAlone())
            Readings = [Adjusts.Both];
        Convergence Of(int figure) => Convergence.Of(Array.ConvertAll(Readings, reading => Draws(reading, figure)), _settings.Level);
        var regressors = Enumerable.Range(0, Layout.Regressors);
        var slopes = regressors.Select(DrawLayout.MeanSlope).Select(Of).ToList();
        var others = regressors.Select(Layout.Spread).Append(Layout.MeanSpeed).Select(Of).ToList();

        RHat = slopes.Concat(others).Max(figure => figure.RHat);
        EffectiveDraws = slopes.Min(slope => slope.EffectiveDraws);
        EndError = slopes.Max(slope => slope.EndError);
        var excess = Math.Max(EndError / SlopeError, others.Max(figure => figure.EndError) / OtherError);
        IsSettled = RHat <= SettledRHat && excess <= 1;
        if (_settings.Sweeps is not null || IsSettled)
            return Sweeps;

        // Errors fall with the root of the sweeps. They are measured with noise, so a run grows by steps.
        var growth = excess < Math.Sqrt(2) ? Math.Max(excess * excess, 1.15) : 2;
        return (int)Math.Min(Sweeps * growth, _cap);
    }

    /// <summary>Whether the regressors plainly do most of the adjusting, and y so little that it alone leaves every mean slope unseen.</summary>
    private bool RejectsResponseAlone()
    {
        bool IsUnseen(int regressor)
        {
            var both = OfPopulation(DrawLayout.MeanSlope(regressor), Adjusts.Both).Interval(0.95);
            var alone = OfPopulation(DrawLayout.MeanSlope(regressor), Adjusts.Y).Interval(0.95);
            return alone.Low < both.Low && both.High < alone.High && alone.High - alone.Low > Blind * (both.High - both.Low);
        }

        var all = Draws(Adjusts.Both, Layout.MeanSpeed).SelectMany(chain => chain);
        var byRegressors = Draws(Adjusts.Both, Layout.SpeedByRegressors).SelectMany(chain => chain);
        var mostlyByRegressors = all.Zip(byRegressors).Average(speed => speed.Second < speed.First / 2 ? 1 : 0);
        return mostlyByRegressors > 0.95 && Enumerable.Range(0, Layout.Regressors).All(IsUnseen);
    }
}
