using CointCluster.Core.Estimators;

namespace CointCluster.Core.Tests;

/// <summary>Johansen's trace and maximum eigenvalue tests, unit by unit.</summary>
internal static class RankTests
{
    private static readonly (string Name, Tabulated Statistic)[] Kinds = [("trace", Tabulated.Trace), ("max-eigen", Tabulated.MaxEigen)];

    public static string[] Names => Array.ConvertAll(Kinds, kind => kind.Name);

    public static long FewestPeriods(int variables, int? lags) => (lags ?? 0L) + 1 + Math.Max(SeriesTests.FewestRows, (((lags ?? 0L) + 2) * variables) + 5);

    public static List<HypothesisTest> Run(Matrix panel, string[] units, TestOptions options, NullDistributions nulls, List<string> warnings)
    {
        var m = panel.Columns / units.Length;
        var spec = new Specification(new PanelShape(1, panel.Rows, m, 0, true, Responses: 0), options.Trend, ControlSet.Own, false, default);
        NullCase Case(Tabulated statistic, int rank) => new(statistic, options.Trend, options.Drift && options.Trend == Trend.Constant, m - rank);
        var cases = (from rank in Enumerable.Range(0, m) from kind in Kinds select Case(kind.Statistic, rank)).ToList();
        List<HypothesisTest> tests = [];
        foreach (var (i, unit) in units.Index())
        {
            var data = new UnitData(spec, default, panel.ColumnRange(i * m, m), []);
            var lags = options.Lags ?? (VarOrder.Choose(data) - 1);
            var rows = panel.Rows - lags - 1;
            ReducedRank model;
            try
            {
                model = new ReducedRank(data.On(lags + 1, rows), lags);
            }
            catch (InvalidInputException error)
            {
                throw new InvalidInputException($"In unit {unit}, {error.Message}");
            }

            tests.AddRange(
                from kind in Kinds
                from rank in Enumerable.Range(0, m)
                let statistic = model.LikelihoodRatio(rank, kind.Statistic == Tabulated.Trace ? m : rank + 1)
                let test = Hypothesis.Rank(rank).Test(kind.Name, statistic, nulls.For(Case(kind.Statistic, rank), rows, cases))
                select test with { Unit = unit, Rank = rank, Lags = lags });
        }

        if (tests.Max(test => test.Lags) * m is var taken && 10 * taken > panel.Rows)
        {
            warnings.Add(
                $"The lags take {taken} coefficients in each equation, of {panel.Rows:N0} periods. " +
                "The critical values are for a VAR without them, so the tests reject too often.");
        }

        return tests;
    }
}
