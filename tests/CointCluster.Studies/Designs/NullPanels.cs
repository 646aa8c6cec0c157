using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace CointCluster.Studies;

/// <summary>What users' data do that a test's null allows.</summary>
[Flags]
public enum Features
{
    Plain = 0,

    /// <summary>Each integrated series drifts by 0.5 to 1.5 standard deviations a period.</summary>
    Drift = 1,

    /// <summary>The test is told of the drift.</summary>
    Declared = 2,

    /// <summary>Every series has a trend of either sign, and so has the test.</summary>
    Trend = 4,

    /// <summary>Each variable's shocks share a factor, with loadings from 0.5 to 1.5.</summary>
    Factor = 8,

    /// <summary>All shocks shrink to a third after a third of the periods.</summary>
    Calming = 16,

    /// <summary>Shocks have roots from 0.2 to 0.6, those of y and x a correlation of 0.9, and units differ tenfold in scale.</summary>
    Serial = 32,

    /// <summary>Seasons, and a step at one of three dates, which the test is given as dummies.</summary>
    Dummies = 64,

    /// <summary>One random walk enters all units alike, and the test takes time effects.</summary>
    TimeEffects = 128,

    /// <summary>The null is false, so that rejections are power.</summary>
    Alternative = 256,

    /// <summary>A third of the units lack the first quarter of the periods, and a third lack the first third and the last sixth.</summary>
    Unbalanced = 512,
}

/// <summary>The null hypotheses, each with the tests that have it.</summary>
public enum NullKind
{
    UnitRoot,
    Stationarity,
    NoCointegration,
    RankZero,
    RankOne,
    NoCausality,
    EqualSlopes,
    Independence,
}

/// <summary>Panels in which a null holds, or in which its alternative does.</summary>
internal sealed class NullPanels(NullKind kind, Features features, int units, int periods)
{
    private const int BurnIn = 20;

    public TestOptions Options { get; } = new TestOptions(Question(kind))
    {
        Trend = features.HasFlag(Features.Trend) ? Trend.Linear : Trend.Constant,
        Drift = features.HasFlag(Features.Declared),
        Seasonal = features.HasFlag(Features.Dummies),
        TimeEffects = features.HasFlag(Features.TimeEffects),
        Tests = kind switch
        {
            NullKind.Stationarity => ["kpss", "hadri"],
            NullKind.UnitRoot when features.HasFlag(Features.TimeEffects) =>
                ["adf", "adf-f", "pp-rho", "pp-t", "ips", "fisher", "phillips-sul", "levin-lin-chu"],
            NullKind.UnitRoot => ["adf", "adf-f", "pp-rho", "pp-t", "ips", "fisher", "phillips-sul", "cips", "levin-lin-chu"],
            _ => null,
        },
    };

    public Panel Draw(int seed)
    {
        var random = new Xoshiro256StarStar(HashOf(seed), threadSafe: false);
        double[][] ofX = Shocks(random), ofY = Shocks(random);
        if (features.HasFlag(Features.Serial))
            ofY = Sum(ofY, ofX, kind == NullKind.NoCausality ? 0 : 2);

        // Causality is tested on levels that drift, and otherwise on growth rates.
        var stationaryCauses = kind == NullKind.NoCausality && !features.HasFlag(Features.Drift);
        var x = stationaryCauses ? ofX : Walks(ofX, random);
        var y = kind switch
        {
            NullKind.Stationarity => ofY,
            NullKind.NoCausality when stationaryCauses => ofY,
            NullKind.RankOne or NullKind.EqualSlopes or NullKind.Independence => Sum(ofY, x, 1),
            _ => Walks(ofY, random),
        };
        if (features.HasFlag(Features.Alternative))
            (y, x) = Alternative(ofY, ofX, x, random);

        string[] names = [.. Enumerable.Range(0, units).Select(unit => $"u{unit}")];
        string[] labels = [.. Enumerable.Range(0, periods).Select(t => $"{1990 + (t / 4)}Q{(t % 4) + 1}")];
        Variable response = new("y", WithTerms(y, random)), regressor = new("x", WithTerms(x, random));
        Variable[] steps = features.HasFlag(Features.Dummies) ? [new("step", [.. names.Select((_, unit) => Step(unit))])] : [];
        return kind is NullKind.UnitRoot or NullKind.Stationarity
            ? Panel.Unbalanced(names, labels, [], [response], steps)
            : Panel.Unbalanced(names, labels, [response], [regressor], steps);
    }

    private static TestKind Question(NullKind kind) => kind switch
    {
        NullKind.UnitRoot or NullKind.Stationarity => TestKind.UnitRoot,
        NullKind.NoCointegration => TestKind.Cointegration,
        NullKind.RankZero or NullKind.RankOne => TestKind.Rank,
        NullKind.NoCausality => TestKind.Causality,
        NullKind.EqualSlopes => TestKind.Homogeneity,
        _ => TestKind.Dependence,
    };

    private static double[][] Sum(double[][] a, double[][] b, double weight) =>
        [.. a.Zip(b, (one, other) => one.Zip(other, (u, v) => u + (weight * v)).ToArray())];

    private static double[][] Reverting(double[][] shocks, double root) => Array.ConvertAll(shocks, steps =>
    {
        var level = 0.0;
        return Array.ConvertAll(steps, step => level = (root * level) + step);
    });

    /// <summary>Each design has samples of its own.</summary>
    private int HashOf(int seed) => (int)(Core.Numerics.RandomStream.Philox((ulong)seed, (uint)kind, (uint)features, (uint)units, (uint)periods).First >> 33);

    /// <summary>Johansen's dummies belong to the differences, where a step is a pulse.</summary>
    private double[] Step(int unit)
    {
        var date = periods * (2 + (unit % 3)) / 6;
        return [.. Enumerable.Range(0, periods).Select(t => (Options.Kind == TestKind.Rank ? t == date : t >= date) ? 1.0 : 0)];
    }

    private (double[][] Y, double[][] X) Alternative(double[][] ofY, double[][] ofX, double[][] x, Random random) => kind switch
    {
        NullKind.UnitRoot => (Reverting(ofY, 0.9), x),
        NullKind.Stationarity => (Walks(ofY, random), x),
        NullKind.NoCointegration or NullKind.RankZero => (Sum(Reverting(ofY, 0.85), x, 1), x),
        NullKind.RankOne => (ofY, Reverting(ofX, 0.9)),
        NullKind.NoCausality => (Sum(ofY, Array.ConvertAll(x, double[] (cause) => [0, .. cause[..^1]]), 0.15), x),
        _ => ([.. x.Select((own, unit) => Sum([ofY[unit]], [own], Normal.Sample(random, 1, 0.1))[0])], x),
    };

    private bool Lacks(int unit, int t) =>
        features.HasFlag(Features.Unbalanced) && (unit % 3) switch { 0 => false, 1 => 4 * t < periods, _ => 3 * t < periods || 6 * t >= 5 * periods };

    private double[][] Shocks(Random random)
    {
        var common = Normal.Samples(random, 0, 1).Take(BurnIn + periods).ToArray();
        return [.. Enumerable.Range(0, units).Select(unit =>
        {
            var loading = features.HasFlag(Features.Factor) ? 0.5 + random.NextDouble() : 0;
            var root = features.HasFlag(Features.Serial) ? 0.2 + (0.4 * random.NextDouble()) : 0;
            var shocks = new double[common.Length];
            for (var t = 1; t < shocks.Length; t++)
            {
                var scale = features.HasFlag(Features.Calming) && t >= BurnIn + (periods / 3) ? 1.0 / 3 : 1;
                shocks[t] = (root * shocks[t - 1]) + (scale * ((loading * common[t]) + Normal.Sample(random, 0, 1)));
            }

            return shocks[BurnIn..];
        })];
    }

    private double[][] Walks(double[][] shocks, Random random) => Array.ConvertAll(shocks, steps =>
    {
        var drift = features.HasFlag(Features.Drift) ? 0.5 + random.NextDouble() : 0;
        var level = 0.0;
        return Array.ConvertAll(steps, step => level += drift + step);
    });

    private double[][] WithTerms(double[][] series, Random random)
    {
        var level = 0.0;
        double[] common = [.. Enumerable.Range(0, periods).Select(_ => features.HasFlag(Features.TimeEffects) ? level += Normal.Sample(random, 1, 2) : 0)];
        return [.. series.Select((values, unit) =>
        {
            var slope = features.HasFlag(Features.Trend) ? Normal.Sample(random, 0, 1) : 0;
            var effect = features.HasFlag(Features.Dummies) && Options.Kind != TestKind.Rank ? Normal.Sample(random, 0, 3) : 0;
            var scale = features.HasFlag(Features.Serial) ? Math.Pow(10, unit / (units - 1.0)) : 1;
            var step = Step(unit);
            double WithAll(double value, int t) => scale * (value + (slope * t) + common[t] + (effect * (step[t] + (t % 4))));
            return values.Select((value, t) => Lacks(unit, t) ? double.NaN : WithAll(value, t)).ToArray();
        })];
    }
}
