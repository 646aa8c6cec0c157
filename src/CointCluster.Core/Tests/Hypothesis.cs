namespace CointCluster.Core.Tests;

/// <summary>A null hypothesis in words, with what a rejection and its absence say.</summary>
internal sealed record Hypothesis(string Null, string IfRejected, string IfNot)
{
    public static readonly Hypothesis Independence = new(
        "the errors are uncorrelated across units",
        "the errors move together, so DSUR should gain over DOLS",
        "there is no sign that DSUR would gain over DOLS");

    public static readonly Hypothesis EqualSlopes = new(
        "all units have the same slopes", "the slopes differ, so read their mean and not a pooled slope", "the slopes may be the same in all units");

    public static readonly Hypothesis NoCointegrationWithBreak = new(
        "the variables are not cointegrated", "they look cointegrated, with or without a break", "there is no sign of cointegration, even with a break");

    public static readonly Hypothesis NoCommonTrend = new(
        "no common trend is left in the errors",
        "one seems to be, which can pass for a break; estimate with `--common-trends`",
        "there is no sign of one");

    public static Hypothesis Stability(string what, string period) =>
        new($"the {what} stay the same throughout", $"they look broken after {period}", "there is no sign of a break at one date");

    public static Hypothesis UnitRootAgainstBreak(string term) =>
        new($"{term} has a unit root", $"{term} looks stationary about a trend that may break", $"{term} may be integrated, even allowing for a break");

    public static Hypothesis UnitRoot(string term, Trend trend) =>
        new($"{term} has a unit root", $"{term} looks {Stationary(trend)}", $"{term} may be integrated");

    public static Hypothesis UnitRootWithout(string term, Trend trend) =>
        UnitRoot(term, trend) with
        {
            Null = $"{term} has a unit root and no {(trend == Trend.Linear ? "trend in its differences" : "drift")}",
            IfRejected = $"{term} is not a plain integrated series",
        };

    public static Hypothesis Stationarity(string term, Trend trend) =>
        new($"{term} is {Stationary(trend)}", $"{term} looks integrated", $"{term} may be {Stationary(trend)}");

    public static Hypothesis StationarityOfAll(string term, Trend trend) => new(
        $"{term} is {Stationary(trend)} in every unit", $"{term} looks integrated in at least some units", $"{term} may be {Stationary(trend)} in all units");

    public static Hypothesis UnitRoots(string term, Trend trend) =>
        new($"{term} has a unit root in every unit", $"{term} looks {Stationary(trend)} in at least some units", $"{term} may be integrated in all units");

    public static Hypothesis NoCointegration(bool panel) => panel
        ? new(
            "the variables are cointegrated in no unit",
            "they look cointegrated in at least some units",
            "there is no sign of cointegration, so estimates may be spurious")
        : new("the variables are not cointegrated", "they look cointegrated", "there is no sign of cointegration, so estimates may be spurious");

    public static Hypothesis Rank(int rank) => new(
        rank == 0 ? "there is no cointegrating relation" : $"there {(rank == 1 ? "is" : "are")} at most {Wording.Count(rank, "cointegrating relation")}",
        $"the rank looks higher than {rank}",
        $"the rank may be as low as {rank}");

    public static Hypothesis RankOfAll(int rank) => new(
        $"in every unit {Rank(rank).Null}", $"{Rank(rank).IfRejected} in at least some units", $"{Rank(rank).IfNot} in all units");

    public static Hypothesis NoCausality(bool panel) => new(
        $"the regressors' past {(panel ? "helps to predict the response in no unit" : "does not help to predict the response")}",
        $"they look Granger-causal{(panel ? " in at least some units" : "")}",
        "there is no sign of Granger causality");

    /// <summary>A test of this hypothesis. Without a distribution it has no p-value.</summary>
    public HypothesisTest Test(string name, double statistic, NullDistribution? distribution, double? bootstrap = null)
    {
        var (p, bound) = distribution?.PValue(statistic) ?? (double.NaN, null);
        var test = new HypothesisTest
        {
            Name = name,
            Statistic = statistic,
            PValue = distribution is null ? null : p,
            Bound = bound,
            BootstrapPValue = bootstrap,
            Critical1 = distribution?.Critical(0.01),
            Critical5 = distribution?.Critical(0.05),
            Critical10 = distribution?.Critical(0.10),
            Null = $"The null is that {Null}.",
            Verdict = "No p-value is available.",
        };
        return (bootstrap ?? test.PValue) is null
            ? test
            : test with { Verdict = test.Rejects ? $"It is rejected at 5%: {IfRejected}." : $"It is not rejected at 5%: {IfNot}." };
    }

    private static string Stationary(Trend trend) => trend == Trend.Linear ? "stationary about a trend" : "stationary";
}
