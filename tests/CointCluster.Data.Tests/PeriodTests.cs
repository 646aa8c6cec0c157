namespace CointCluster.Data.Tests;

public class PeriodTests : FileTest
{
    [Theory]
    [InlineData("10 9 8", "8 9 10")]
    [InlineData("-1 0 1", "-1 0 1")]
    [InlineData("1990 1995 2000", "1990 1995 2000")]
    [InlineData("1990Q4 1991q1 1991-Q2 Q3-1991", "1990Q4 1991Q1 1991Q2 1991Q3")]
    [InlineData("1990-12 1991M01 1991m2 Mar-1991", "1990-12 1991-01 1991-02 1991-03")]
    [InlineData("1990:4 1991:1", "1990Q4 1991Q1")]
    [InlineData("1990:01 1990:02", "1990-01 1990-02")]
    [InlineData("1990:4 1990:5", "1990-04 1990-05")]
    [InlineData("1990[YR1990] 1991[YR1991]", "1990 1991")]
    [InlineData("Dec-99 Jan-00", "1999-12 2000-01")]
    [InlineData("32874 32905 32933", "1990-01 1990-02 1990-03")]
    [InlineData("2020-W53 2021-W01 2021W2", "2020-12-28 2021-01-04 2021-01-11")]
    [InlineData("2024-12-23 2024-12-24 2024-12-26 2024-12-27 2024-12-30", "2024-12-23 2024-12-24 2024-12-26 2024-12-27 2024-12-30")]
    [InlineData("200003 200004 200101", "2000Q3 2000Q4 2001Q1")]
    [InlineData("2009-10 2010-11", "2009 2010")]
    [InlineData("199011 199012 199101", "1990-11 1990-12 1991-01")]
    [InlineData("1990-01-31 1990-02-28 1990-03-30", "1990-01 1990-02 1990-03")]
    [InlineData("1990-10-01T00:00:00Z 1991-01-01 1991/04/01", "1990Q4 1991Q1 1991Q2")]
    [InlineData("1990-12-31 1991-12-31 31.12.1992", "1990 1991 1992")]
    [InlineData("31/1/1990 28/2/1990", "1990-01 1990-02")]
    [InlineData("3/31/1990 6/30/1990", "1990Q1 1990Q2")]
    [InlineData("2024-01-04 2024-01-05 2024-01-08", "2024-01-04 2024-01-05 2024-01-08")]
    [InlineData("2024-01-05 2024-01-06 2024-01-07", "2024-01-05 2024-01-06 2024-01-07")]
    [InlineData("2024-01-05 2024-01-12 2024-01-19", "2024-01-05 2024-01-12 2024-01-19")]
    public void Common_spellings_become_consecutive_periods(string written, string expected) =>
        Assert.Equal(expected, string.Join(' ', Periods(written, new() { Balance = Balance.Strict })));

    [Theory]
    [InlineData("1990 soon", "line 3", "'soon' is not a period")]
    [InlineData("1990Q1 1990Q5", "line 3", "not a period")]
    [InlineData("1990 1990Q1", "line 3", "another kind")]
    [InlineData("01/01/1990 01/04/1990", "line 3", "`--dates day-first`")]
    [InlineData("1990 1991 19920000", "1,000,000", "stray value")]
    [InlineData("32875 32906 32934", "unevenly spaced", "`--dates excel`")]
    [InlineData("1990Q1 1990-Q1", "line 2 and line 3", "period 1990Q1")]
    [InlineData("1990-01-01 1990-04-01 1990-10-01", "lacks 1990Q3", "not balanced")]
    public void Unclear_periods_are_refused(string written, string place, string cause) =>
        Expect.Refusal(() => Periods(written, new() { Balance = Balance.Strict }), place, cause);

    [Theory]
    [InlineData("1989Q4 1990Q1 1990Q2 1990Q3 1990Q4 1991Q1", "1990", "1990", "1990Q1 1990Q2 1990Q3 1990Q4")]
    [InlineData("1990-02-01 1990-03-01 1990-04-01 1990-05-01", "1990-03-01", "1990Q1", "1990-03")]
    [InlineData("1990 1995 2000 2005", "1991", "2004", "1995 2000")]
    [InlineData("1990 1991", "1900", "2100", "1990 1991")]
    [InlineData("2024-01-04 2024-01-05 2024-01-08 2024-01-09", "2024-01-06", "2024-01-14", "2024-01-08 2024-01-09")]
    public void From_and_to_take_any_spelling(string written, string from, string to, string expected) =>
        Assert.Equal(expected, string.Join(' ', Periods(written, new() { From = from, To = to })));

    [Fact]
    public void Options_settle_what_the_labels_leave_open()
    {
        Assert.Equal(["1990Q1", "1990Q2"], Periods("01/01/1990 01/04/1990", new() { Dates = DateStyle.DayFirst }));
        Assert.Equal(["1990-01-01", "1990-01-02"], Periods("1/1/90 1/2/90", new() { Dates = DateStyle.MonthFirst }));
        Assert.Equal(["1990-01-05", "1990-01-08"], Periods("32878 32881", new() { Dates = DateStyle.Excel }).Take(2));
        Assert.Equal(["1990Q1", "1990Q2"], Periods("1990 1990-Q1 1990-Q2 1990-M01", new() { Frequency = PeriodKind.Quarterly }));
        Expect.Refusal(() => Periods("1/1/1990 31/1/1990", new() { Dates = DateStyle.MonthFirst }), "line 3", "month-first");
    }

    [Fact]
    public void Files_may_date_the_same_periods_differently()
    {
        string File(string variable, string labels) => Write($"date,{variable} / " + string.Join(" / ", labels.Split(' ').Select(label => $"{label},1")));
        var y = File("y", "1990-01-01 1991-01-01 1992-01-01");
        Assert.Equal(["1990", "1991", "1992"], PanelFile.ReadAll([y, File("x", "1990 1991 1992")], "y ~ x").Periods);
        Assert.Equal(["1990", "1991", "1992"], PanelFile.ReadAll([y, File("x", "1990-12-31 1991-12-31 1992-12-31")], "y ~ x").Periods);
        Expect.Refusal(() => PanelFile.ReadAll([y, File("x", "1990Q1 1990Q2")], "y ~ x"), "another kind");
    }

    [Fact]
    public void A_window_outside_the_data_is_refused_with_their_span() =>
        Expect.Refusal(() => Periods("1990 1991", new() { From = "2000" }), "from 1990 to 1991");

    private IReadOnlyList<string> Periods(string written, DataOptions options) =>
        Read("date,y,x / " + string.Join(" / ", written.Split(' ').Select(label => $"{label},1,2")), options).Periods;
}
