using CointCluster.Core.Hierarchy;
using CointCluster.Core.Numerics;
using MathNet.Numerics.Statistics;

namespace CointCluster.Studies;

/// <summary>Geweke's (2004) joint test of the sampler, with independent starts.</summary>
/// <remarks>
/// A draw from the prior stays one if data are drawn at it and a correct sampler then sweeps, however often the two take turns.
/// So every parameter must end up in the halves and the middle of its prior as often as it started there.
/// </remarks>
internal sealed record JointTest(int Units, int Regressors, int Lags, Trend Trend, bool RegressorsAdjust, bool HasStepAndGaps)
{
    private const int Periods = 12, Turns = 6, Sweeps = 3;

    /// <summary>Data that explode beyond this are drawn again. That depends on the data alone, so it leaves every posterior as it is.</summary>
    private const double Largest = 1e3;

    /// <summary>The priors of the model's vague parts are tightened, since data could not move such parameters across theirs.</summary>
    private static readonly Priors Priors = new() { Vague = 0.5, ShortRunMean = 0.2, VarianceFloor = 1, PullSpread = 0.1 };

    /// <summary>The z score of each comparison, and the share of parameters that the sweeps moved.</summary>
    /// <param name="fault">Changes the priors that the sampler believes in, to see that the test notices.</param>
    public (double[] Scores, double Moved) Run(int samples, Func<Priors, Priors>? fault = null)
    {
        var frame = Frame();
        var believed = fault?.Invoke(Priors) ?? Priors;
        var pairs = Enumerable.Range(0, samples).AsParallel().AsOrdered().Select(sample => StartAndEnd(frame, sample, believed)).ToList();
        IEnumerable<double> Scores(int figure)
        {
            var starts = pairs.ConvertAll(pair => pair.Start[figure]);
            var (low, middle, high) = (starts.LowerQuartile(), starts.Median(), starts.UpperQuartile());
            foreach (var holds in new Func<double, bool>[] { value => value < middle, value => low < value && value < high })
            {
                var changes = pairs.ConvertAll(pair => (holds(pair.End[figure]) ? 1 : 0) - (holds(pair.Start[figure]) ? 1 : 0));
                yield return changes.Sum() / Math.Sqrt(Math.Max(changes.Sum(Math.Abs), 1));
            }
        }

        var moved = pairs.Average(pair => pair.Start.Zip(pair.End).Average(ends => ends.First != ends.Second ? 1 : 0));
        return ([.. Enumerable.Range(0, pairs[0].Start.Length).SelectMany(Scores)], moved);
    }

    private static bool IsBounded(StandardPanel panel) =>
        panel.Units.All(unit => unit.Series.Stacked().Span(0).ToArray().All(value => !(Math.Abs(value) > Largest)));

    private static double[] Figures(ChainState state, int units)
    {
        IEnumerable<double> OfUnit(int unit) =>
            from own in (UnitParameters[])[state.Units[unit / Eights.Units]]
            from part in (Eights[])[.. own.Coefficients, own.Precisions, own.Drifts, own.Relation]
            from index in Enumerable.Range(0, part.Length)
            select part[index, unit % Eights.Units];
        Matrix[] shared = [state.Means, state.Precisions, state.MeanSlopes, state.SlopePrecision, state.Weights, state.Factors];
        return [.. shared.SelectMany(part => part.Stacked().Span(0).ToArray()), .. OfUnit(0), .. OfUnit(units - 1)];
    }

    private StandardPanel Frame()
    {
        var drawn = SimulationDesign.FactorPanel(Units, "plain", Regressors).Generate(Periods).Sample;
        var step = Algebra.Build(Periods, HasStepAndGaps ? 1 : 0, (t, _) => t < Periods / 2 ? 0 : 1);
        var values = Algebra.Join([.. Enumerable.Range(0, Units).SelectMany(unit => new[] { drawn.Unit(unit), step })]);
        Stretch[] Runs(int unit) => unit == 0 ? [new(0, 5), new(6, Periods)] : [new(unit % 3, Periods - (unit % 2))];
        var shape = drawn.Shape with { Dummies = step.Columns, Coverage = HasStepAndGaps ? new([.. Enumerable.Range(0, Units).Select(Runs)]) : null };
        var sample = new PanelSample(shape, values);
        sample.BlankGaps();
        return StandardPanel.Of(sample, new HierarchicalSpec(shape, Trend, null, Lags, Factors: 2, Priors));
    }

    private (double[] Start, double[] End) StartAndEnd(StandardPanel frame, int sample, Priors believed)
    {
        var form = new ModelForm(frame, RegressorsAdjust, Priors);
        var forwards = new ForwardModel(frame, form, new Random(sample));
        var random = new SequentialRandom(sample);
        var sampler = new GibbsSampler(frame, UnitBatch.Of(frame), form);
        sampler.Start(random);

        StandardPanel? data = null;
        while (data is null || !IsBounded(data))
            data = forwards.DrawParameters(sampler.State) ? forwards.DrawData(sampler.State) : null;
        var start = Figures(sampler.State, Units);

        var saved = new double[ChainState.Length(form, Units, Periods)];
        for (var turn = 0; turn < Turns; turn++)
        {
            sampler.State.Save(saved);
            sampler = new GibbsSampler(data, UnitBatch.Of(data), new ModelForm(frame, RegressorsAdjust, believed));
            sampler.State.Load(saved);
            for (var sweep = 0; sweep < Sweeps; sweep++)
                sampler.Sweep(random);
            data = forwards.DrawData(sampler.State) is var next && IsBounded(next) ? next : data;
        }

        return (start, Figures(sampler.State, Units));
    }
}
