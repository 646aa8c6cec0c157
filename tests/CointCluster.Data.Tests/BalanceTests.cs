using CsCheck;

namespace CointCluster.Data.Tests;

public class BalanceTests : FileTest
{
    [Fact]
    public void Auto_takes_the_block_with_the_most_observations() =>
        Gen.Int[0, 5].Array[12].Array[1, 6].Where(units => units.Any(unit => unit.Sum() > 0)).ForAll(150, holes =>
        {
            var panel = Read(Lines(holes.Select(unit => string.Concat(unit.Select(draw => draw == 0 ? '.' : 'x'))).ToArray()));
            var most = (from start in Enumerable.Range(0, 12)
                        from length in Enumerable.Range(1, 12 - start)
                        select length * holes.Count(unit => !unit.AsSpan(start, length).Contains(0))).Max();
            Assert.Equal(most, panel.Units.Count * panel.Periods.Count);
            Assert.Equal(holes.Length, panel.Units.Count + panel.Origin.DroppedUnits.Count);
            Assert.Equal(most < 12 * holes.Length, panel.Origin.Warnings.Count > 0);
        });

    [Fact]
    public void The_warnings_say_exactly_what_was_left_out() => Assert.Equal(
        [
            "The data are not balanced. The sample is 2 units of 3, from 3 to 7 before leads and lags. Choose another with `--from`, `--to` or `--units`.",
            "Left out 1 unit: C (lacks 4 to 5).",
            "Left out periods 1 to 2, because 2 is missing for A.",
            "Left out period 8, because 8 is missing for B.",
        ],
        Read(Lines("..xxxxxx", "xxxxxxx.", "xxx..xxx")).Origin.Warnings);

    [Fact]
    public void With_both_ends_given_the_window_stands_and_incomplete_units_go()
    {
        var lines = Lines(".xxxxx", ".xxxxx", "xxxxxx");
        Assert.Equal(["C"], Read(lines, new() { From = "1", To = "6" }).Units);
        Assert.Equal(3, Read(lines, new() { From = "1" }).Units.Count);
        Expect.Refusal(() => Read(Lines("x.x"), new() { From = "1", To = "3" }), "No unit is complete", "A (lacks 2)");
    }

    [Fact]
    public void Whole_number_names_sort_by_value_and_others_by_character()
    {
        Assert.Equal(["007", "9", "10"], Read("id,t,y,x / 10,1,1,1 / 9,1,1,1 / 007,1,1,1").Units);
        Assert.Equal(["10", "9", "B", "a"], Read("id,t,y,x / a,1,1,1 / 9,1,1,1 / B,1,1,1 / 10,1,1,1").Units);
    }

    /// <summary>One pattern for each unit, in which a dot is a missing y.</summary>
    private static string Lines(params string[] patterns) => "unit,t,y,x / " + string.Join(
        " / ", patterns.SelectMany((pattern, i) => pattern.Select((mark, t) => $"{(char)('A' + i)},{t + 1},{(mark == '.' ? "NA" : "1")},2")));
}
