namespace CointCluster.Core.Replication;

/// <summary>What all bootstraps of one sample have in common. Draw r takes the same signs or dates from every generator.</summary>
/// <param name="SharedRegressors">For each regressor of each unit, whether another unit has it too. Null if no unit does.</param>
internal sealed record DrawSettings(long Seed, Resampling Resample = Resampling.Wild, bool[]? SharedRegressors = null)
{
    public RandomStream Stream(int draw) => new(Seed, draw, StreamPurpose.Bootstrap);

    public bool IsShared(int regressor) => SharedRegressors?[regressor] ?? false;

    /// <summary>Which regressors some other unit has too, up to level and scale, given <see cref="PanelSample.OriginalRegressors"/>.</summary>
    public static bool[] Shared(int[] originals)
    {
        var shared = new bool[originals.Length];
        for (var j = 0; j < originals.Length; j++)
        {
            if (originals[j] != j)
                shared[j] = shared[originals[j]] = true;
        }

        return shared;
    }

    /// <summary>Refuses to resample the dates of an unbalanced panel, since a drawn date would lack some of the units.</summary>
    public static void RefuseDates(Resampling resample, PanelShape shape, int draws) => ModelOptions.Require(
        resample == Resampling.Wild || shape.Coverage is null || draws == 0, "`--resample dates` needs a balanced panel. Remove it, or use `--balance auto`.");
}
