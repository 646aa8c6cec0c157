using static CointCluster.Reports.Page;

namespace CointCluster.Reports;

/// <summary>The parts of an estimate that only a posterior has, for reading.</summary>
internal static class PosteriorText
{
    /// <summary>How the sampler ran; null if there was none.</summary>
    public static string? Sampler(EstimationResult result)
    {
        if (result.Sampler is not { } sampler)
            return null;
        var used = result.Settings.Used;
        var readings = string.Join(" and ", sampler.Readings.Select(reading => reading == Adjusts.Both ? "both sides adjust" : "only y adjusts"));
        return FormattableString.Invariant(
            $"{Wording.Count(used.Chains * sampler.Readings.Count ?? 0, "chain")} of {used.Sweeps:N0} sweeps ({readings}), R-hat {sampler.RHat:F3}, ") +
            FormattableString.Invariant($"{sampler.EffectiveDraws:N0} effective draws, {(sampler.Settled ? "" : "not ")}settled, seed {used.Seed}");
    }

    public static void WriteSpread(Page page, EstimationResult result, CoefficientTable table) => page.Table(
        $"Standard deviation of the slopes across units",
        ["Term", "Estimate", table.Credible],
        labels: 1,
        result.Spread.Select(spread => new[] { spread.Term, Number(spread.Estimate), Interval(spread.Low, spread.High) }));

    public static void WriteTails(Page page, EstimationResult result, string against)
    {
        string Values(PosteriorTail tail) => tail.Kind == EstimateTest.Joint ? $"the mean slopes equal {against}" : result.Settings.Used.Restrict ?? "";
        page.Table(
            $"Restrictions",
            ["Name", "Values", CoefficientTable.TailProbability],
            labels: 2,
            result.Tails.Select(tail => new[] { tail.Name, Values(tail), Probability(tail.TailProbability) }));
        if (result.Sampler is not null)
            page.Line($"Estimates are posterior medians. A tail probability says how far out in the posterior a value lies, and is no p-value.");
    }
}
