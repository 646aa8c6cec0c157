namespace CointCluster.Data.Tests;

/// <summary>Units, periods and variables that no one column names.</summary>
public class KeyTests : FileTest
{
    [Fact]
    public void A_name_in_another_case_serves_only_if_no_file_has_the_name_itself()
    {
        string[] files = [Write("unit,year,y,x / A,1990,1,5 / A,1991,2,6"), Write("unit,year,Y / A,1990,100 / A,1991,200")];
        var both = PanelFile.ReadAll(files, "y ~ Y + X");
        Assert.Equal([1.0, 2, 100, 200, 5, 6], [.. both.Series("A", "y"), .. both.Series("A", "Y"), .. both.Series("A", "X")]);
        Assert.Equal([2L, 2, 2], PanelFile.Inspect(files).Variables.Select(variable => variable.Observations));
    }

    [Fact]
    public void A_count_beside_years_is_not_taken_unasked()
    {
        const string Lines = "unit,year,period,y,x / A,1990,1,1,1 / A,1991,2,2,3 / B,1991,1,3,5";
        Expect.Refusal(() => Read(Lines), "'year'", "'period'", "`--time`");
        Assert.Equal(["1990", "1991"], Read(Lines, new() { Time = "year" }).Periods);
        Expect.Refusal(() => Read("unit,year,part,y,x / A,1990,1,1,1 / A,1990,2,2,3"), "call it 'quarter' or 'month'");
    }

    [Theory]
    [InlineData("unit,year,qtr,y,x / A,1990,4,1,5 / A,1991,1,2,6", "1990Q4", "1991Q1")]
    [InlineData("unit,year,quarter,y,x / A,1990.0,4.0,1,5 / A,1991.0,1.0,2,6", "1990Q4", "1991Q1")]
    [InlineData("unit,year,period,y,x / A,1990,Q4,1,5 / A,1991,Q1,2,6", "1990Q4", "1991Q1")]
    [InlineData("unit,year,period,y,x / A,1990,M12,1,5 / A,1991,M01,2,6", "1990-12", "1991-01")]
    [InlineData("unit,date,y,x / A,-7948800000,1,5 / A,0,2,6", "1969Q4", "1970Q1")]
    public void Periods_are_put_together(string lines, string first, string second)
    {
        var panel = Read(lines);
        Assert.Equal([first, second], panel.Periods);
        Assert.Equal([1.0, 2], panel.Series("A", "y"));
    }

    [Theory]
    [InlineData("country,y1990,y1991,y1992,x1990,x1991,x1992 / A,1,2,3,4,5,7 / B,9,9,9,8,8,8")]
    [InlineData("COUNTRY,Y1990,Y1991,Y1992,X1990,X1991,X1992 / A,1,2,3,4,5,7 / B,9,9,9,8,8,8")]
    [InlineData("country,region,x_1990,y_1990,x_1991,y_1991,x_1992,y_1992 / A,North,4,1,5,2,7,3 / B,North,8,9,8,9,8,9")]
    public void A_column_may_name_both_its_variable_and_its_period(string lines)
    {
        var panel = Read(lines);
        Assert.Equal(["A", "B", "1990", "1991", "1992"], [.. panel.Units, .. panel.Periods]);
        Assert.Equal([1.0, 2, 3, 4, 5, 7], [.. panel.Series("A", "y"), .. panel.Series("A", "x")]);
    }

    [Fact]
    public void A_sheet_may_be_a_unit()
    {
        static string Workbook(string name) => Path.Combine(Repository.Root, "tests", "data", "sheets", name);
        Assert.Equal([11.0, 12, 13], PanelFile.Read(Workbook("countries.xlsx"), "y ~ x").Series("Japan", "y"));
        Assert.Equal(["France", "Japan"], PanelFile.Inspect([Workbook("countries.xlsx")]).Units.Select(unit => unit.Unit));

        var states = Workbook("states.xlsx");
        Expect.Refusal(() => PanelFile.Read(states, "y ~ x"), "`--unit sheet`");
        Expect.Parts(Assert.Single(PanelFile.Inspect([states]).Warnings), "`--unit sheet`");
        Assert.Equal([11.0, 12, 13], PanelFile.Read(states, "y ~ x", new() { Unit = "sheet" }).Series("Utah", "y"));
    }

    [Fact]
    public void A_file_may_be_a_unit()
    {
        string[] files = [Write("year,y,x / 1990,1,5 / 1991,2,6"), Write("year,y,x / 1990,3,7 / 1991,4,9")];
        Expect.Refusal(() => PanelFile.ReadAll(files, "y ~ x"), "`--unit file`");
        Assert.Equal([3.0, 4], PanelFile.ReadAll(files, "y ~ x", new() { Unit = "file" }).Series("file2", "y"));
    }
}
