namespace CointCluster.Cli.Tests;

public class InputCommandTests
{
    private const string Wide = "geo,indicator,2001,2000,2002\n=1+1,y,2,1,..\n=1+1,x,4,3,5\nB,y,..,6,7\n";

    [Fact]
    public async Task Inspect_shows_the_layout_the_variables_and_the_coverage()
    {
        Expect.Parts((await Tool.Run("inspect -", Wide)).Output, "text with commas, periods across", "2000 to 2002", "##+", "+.+");
        var json = (await Tool.Run("inspect - --format json", Wide)).Json;
        Assert.Equal((2, "2000", "2002"), (json.Number("units"), json.Text("first"), json.Text("last")));
        Assert.Equal([("y", 4), ("x", 3.0)], json.Rows("variables").Select(variable => (variable.Text("name"), variable.Number("observations"))));
    }

    [Fact]
    public async Task Convert_writes_tidy_rows_in_which_no_name_is_a_formula() => Assert.Equal(
        "geo,time,y,x\n'=1+1,2000,1,3\n'=1+1,2001,2,4\n'=1+1,2002,,5\nB,2000,6,\nB,2002,7,\n", (await Tool.Run("convert -", Wide)).Output);

    [Theory]
    [InlineData("parquet", "PAR1")]
    [InlineData("arrow", "ARROW1")]
    [InlineData("feather", "ARROW1")]
    public async Task A_converted_file_gives_the_same_estimate(string ending, string mark)
    {
        using var folder = new TempFolder();
        var path = folder.PathOf($"parity.{ending}");
        await Tool.Run($"convert \"{Repository.Parity}\" --output \"{path}\"");
        Assert.StartsWith(mark, File.ReadAllText(path), StringComparison.Ordinal);
        Assert.Equal(
            await Tool.Run($"estimate \"{Repository.Parity}\" --model ls~ld --bootstrap 0"),
            await Tool.Run($"estimate \"{path}\" --model ls~ld --bootstrap 0"));
        (await Tool.Run($"convert \"ls={path}\" --output \"{path}\"")).IsRefusal("overwrite");
    }
}
