namespace CointCluster.Core.Hierarchy;

/// <summary>How to run the chains.</summary>
/// <param name="Chains">How many chains each reading has.</param>
/// <param name="Sweeps">Each chain's sweeps; null to go on until the intervals have settled.</param>
/// <param name="Level">The coverage of the intervals that are to settle.</param>
internal sealed record SamplerSettings(Adjusts Adjusts, int Chains, int? Sweeps, double Level, long Seed)
{
    /// <summary>The sweeps of a chain where many estimates are made, as in windows and simulations.</summary>
    public const int ShortChain = 1_000;

    public static SamplerSettings Of(EstimationOptions options) => new(options.Adjusts, options.Chains ?? 2, options.Sweeps, options.Level, options.Seed);
}
