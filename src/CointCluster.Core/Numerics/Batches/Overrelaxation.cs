namespace CointCluster.Core.Numerics;

/// <summary>Adler's (1981) draw from a normal distribution: it tends to land on the other side of the mean from the last, and keeps the distribution.</summary>
/// <remarks>A Gibbs sampler then keeps moving one way along a narrow ridge, where plain draws would dither.</remarks>
/// <param name="reversal">Minus the correlation with the last draw: 0 for a plain draw, and below 1.</param>
internal readonly struct Overrelaxation(double reversal)
{
    public static readonly Overrelaxation None = new(0);

    /// <summary>Strong enough to cross a ridge about ten times as fast, and weak enough for the tails to be visited.</summary>
    public static readonly Overrelaxation Usual = new(0.85);

    /// <summary>A step goes so many times the way to the mean.</summary>
    public double Towards { get; } = 1 + reversal;

    /// <summary>A step's standard deviation, over the distribution's.</summary>
    public double Noise { get; } = Math.Sqrt(1 - (reversal * reversal));

    /// <summary>The step from the last draw, on a scale where the standard deviation is 1 and the mean lies so far away.</summary>
    public double Step(double toMean, SequentialRandom random) => (Towards * toMean) + (Noise * random.Normal());
}
