using CointCluster.Studies;

namespace CointCluster.Core.Tests.Studies;

public class StudiesProgramTests
{
    /// <summary>Its figures are the number of samples, and twice that.</summary>
    private static readonly Study Counting = new(
        "counting",
        new Table("Counts", "Row | Count", 4, [new("once", n => [Cell.Of(n, "F0", new(3, 5))]), new("twice", n => [Cell.Of(2 * n, "F0", new(3, 8))])]));

    public static TheoryData<string> Names => [.. Program.Studies.Select(study => study.Name)];

    [Fact]
    public void It_prints_Markdown_and_exits_with_1_if_a_figure_leaves_its_bounds()
    {
        Assert.Equal((0, "Counts, from 4 samples\n\n| Row | Count |\n|---|---|\n| once | 4 |\n| twice | 8 |\n\n", ""), Run("all"));
        Assert.Equal((1, "Counts; twice; Count: 10 is not 3 to 8.\n"), (Run("counting --samples 5").Code, Run("counting --samples 5").Error));
        Assert.Equal(0, Run("counting --samples 5 --rows once").Code);
    }

    [Theory]
    [InlineData("")]
    [InlineData("nothing")]
    [InlineData("counting --samples 0")]
    [InlineData("counting --rows thrice")]
    public void Bad_usage_exits_with_2(string line) => Assert.Equal(2, Run(line).Code);

    [Fact]
    public void A_figure_that_is_no_number_leaves_any_bounds() => Assert.Single(Cell.Of(double.NaN, "F1", Bounds.AtLeast(0)).Misses);

    [Theory]
    [MemberData(nameof(Names))]
    public void The_manual_has_each_table_and_gives_its_command(string name)
    {
        var manual = string.Concat(Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md").Select(File.ReadAllText));
        Expect.Parts(manual, $"tests/CointCluster.Studies -- {name}");
        foreach (var table in Program.Studies.Single(study => study.Name == name).Tables.Where(table => !table.IsInProse))
            Expect.Parts(manual, [$"| {table.Header} |", .. table.Rows.Select(row => $"\n| {row.Label} |")]);
    }

    /// <summary>The grid of `panel-tests` is left out, since its widest panels take minutes with any number of samples.</summary>
    [Fact]
    [Trait("Speed", "Slow")]
    public void The_first_row_of_each_table_fills_its_columns()
    {
        foreach (var table in Program.Studies.Where(study => study.Name != "panel-tests").SelectMany(study => study.Tables))
        {
            if (!table.IsLong)
                Assert.Equal(table.Header.Split(" | ").Length, table.Rows[0].Label.Split(" | ").Length + table.Rows[0].Measure(2).Count());
        }
    }

    private static (int Code, string Output, string Error) Run(string line)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        var code = Program.Run(line.Split(' ', StringSplitOptions.RemoveEmptyEntries), [Counting], output, error);
        return (code, output.ToString(), error.ToString());
    }
}
