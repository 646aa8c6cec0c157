using System.Globalization;

namespace CointCluster.Server.Tests;

/// <summary>Eight units of 70 periods, whose constants shift after period 55.</summary>
internal static class BreakingPanel
{
    public const string Model = """{"model": "y ~ x", "bootstrap": 79, "inference": "wald", "calibrate_to": 50, "monitor_periods": 20, "keep": 3}""";
    public const string Flags = "--model y~x --bootstrap 79 --calibrate-to 50 --monitor-periods 20";

    private static readonly Panel Stable = SimulationDesign.FactorPanel(8, "plain", 1).Generate(70);

    /// <summary>Some periods, as CSV.</summary>
    public static string Rows(int first, int last, double shift = 8) => "unit,time,y,x\n" + string.Concat(
        from unit in Stable.Units.Index()
        from t in Enumerable.Range(first, last - first + 1)
        let y = Stable.Series(unit.Item, "y")[t - 1] + (unit.Index < 2 && t > 55 ? shift : 0)
        select string.Create(CultureInfo.InvariantCulture, $"{unit.Item},{t},{y},{Stable.Series(unit.Item, "x")[t - 1]}\n"));
}
