using CsCheck;

namespace CointCluster.Data.Tests;

public class BalanceTests : FileTest
{
    [Fact]
    public void Auto_takes_the_block_with_the_most_observations() =>
        Gen.Int[0, 5].Array[12].Array[1, 6].Where(units => units.Any(unit => unit.Sum() > 0)).ForAll(150, holes =>
        {
            var panel = Read(Lines(holes.Select(unit => string.Concat(unit.Select(draw => draw == 0 ? '.' : 'x'))).ToArray()), model: "y + x ~ I(2 * x)");
            var most = (from start in Enumerable.Range(0, 12)
                        from length in Enumerable.Range(1, 12 - start)
                        select length * holes.Count(unit => !unit.AsSpan(start, length).Contains(0))).Max();
            Assert.Equal(most, panel.Units.Count * panel.Periods.Count);
            Assert.Equal(holes.Length, panel.Units.Count + panel.Origin.DroppedUnits.Count);
            Assert.Equal(most < 12 * holes.Length, panel.Origin.Warnings.Count > 0);
        });

    [Fact]
    public void The_warning_is_one_line_with_the_share_kept_and_the_alternative()
    {
        string[] patterns = [new('x', 40), new('x', 40), new string('.', 10) + new string('x', 30), new string('.', 22) + new string('x', 18)];
        Assert.Equal(
            [
                "`--balance auto` keeps 70% of the observations (3 of 4 units, 11 to 40); `--balance all` would keep 100%. " +
                "The `dropped_units` are D (lacks 11 to 22).",
            ],
            Read(Lines(patterns)).Origin.Warnings);
        Assert.Equal(
            ["The sample is 2 of 2 units, 2 to 4, since no other row has every variable. `inspect` shows the gaps."],
            Read(Lines(".xxx", ".xxx")).Origin.Warnings);
    }

    [Fact]
    public void Auto_passes_over_a_block_that_is_too_short_for_the_model()
    {
        var panel = Read(Lines([new('x', 20), .. Enumerable.Repeat(new string('.', 15) + "xxxxx", 9)]));
        Assert.Equal((1, 20), (panel.Units.Count, panel.Periods.Count));
    }

    [Fact]
    public void All_keeps_every_unit_and_each_variable_on_its_own_periods()
    {
        var panel = Read(Lines("..xx.x", "xxx"), new() { Balance = Balance.All });
        Assert.Equal([double.NaN, double.NaN, 1, 1, double.NaN, 1], panel.Series("A", "y"));
        Assert.Equal([2, 2, 2, double.NaN, double.NaN, double.NaN], panel.Series("B", "x"));
        Assert.Equal((6, 0), (panel.Origin.Available, panel.Origin.Warnings.Count));
    }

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
