namespace CointCluster.Core.Inference;

/// <summary>What all bootstrap worlds of one sample have in common. Draw r takes the same signs or dates in each of them.</summary>
/// <param name="Resample">How innovations are drawn.</param>
/// <param name="SharedRegressors">For each regressor of each unit, whether another unit has it too.</param>
/// <param name="Seed">The key.</param>
internal sealed record DrawSettings(Resampling Resample, bool[] SharedRegressors, long Seed)
{
    /// <summary>Whether the sample is without its period means, so that the draws must be too.</summary>
    public bool TimeEffects { get; init; }

    /// <summary>Whether each unit's errors take a sign of their own, so that only a <see cref="CommonTrend"/> ties units together.</summary>
    public bool UnrelatedErrors { get; init; }

    public RandomStream Stream(int draw) => new(Seed, draw, StreamPurpose.Bootstrap);
}

internal static class Resamplings
{
    /// <summary>A drawn date would lack some of the units.</summary>
    public static void RefuseOn(this Resampling resample, PanelShape shape, int draws) => ModelOptions.Require(
        resample == Resampling.Wild || shape.Coverage is null || draws == 0, "`--resample dates` needs a balanced panel. Remove it, or use `--balance auto`.");
}
