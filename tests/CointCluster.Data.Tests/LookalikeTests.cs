namespace CointCluster.Data.Tests;

/// <summary>Tables that are easily taken for another shape.</summary>
public class LookalikeTests : FileTest
{
    [Theory]
    [InlineData("year,GDP,CPI,IND,AGR,MNG / 2019,1,2,3,4,5 / 2020,2,3,4,5,6", "series")]
    [InlineData("year,France (GDP),France (CPI),France (M2) / 2019,1,2,3 / 2020,2,3,4", "series")]
    [InlineData("Region,Europe,Europe,Asia / Country,France,Spain,Japan / 2019,1,2,3 / 2020,2,3,4", "France Japan Spain")]
    [InlineData("Firm,2021,2020,2019 / Acme,1,2,3 / Globex,2,3,4 /  / Newco,5,,", "Acme Globex Newco")]
    [InlineData("Country,2019,2020,2021 / France,1,2,3 / Spain,2,3,4 / S. Africa,3,4,5", "France S. Africa Spain")]
    public void The_units_are_the_ones_meant(string lines, string units) =>
        Assert.Equal(units, string.Join(' ', PanelFile.Inspect([Write(lines)]).Units.Select(unit => unit.Unit)));

    [Theory]
    [InlineData("year,Oil,Gold,CPI,Japan,China / 2019,1,2,3,4,5 / 2020,2,3,4,5,6", "--layout long")]
    [InlineData("year,PE,PS,PR,GDP / 2019,1,2,3,4 / 2020,2,3,4,5", "--layout long")]
    [InlineData("Acme / year,sales,staff / 2019,1,2 / 2020,2,3 /  / Globex / year,sales,staff / 2021,4,5 / 2022,6,7", "another table")]
    public void A_doubtful_reading_is_pointed_out(string lines, string notice) =>
        Assert.Contains(PanelFile.Inspect([Write(lines)]).Warnings, warning => warning.Contains(notice, StringComparison.Ordinal));

    [Theory]
    [InlineData("Date,y,,Date,x / 2020-01,1,,2020-01,5 / 2020-02,2,,2020-03,6")]
    [InlineData("Date,y,Date.1,x / 2020-01,1,2020-02,5 / 2020-02,2,2020-03,6")]
    [InlineData(",y,,,,,x / Country,2019,2020,2021,,Country,2019,2020,2021 / France,1,2,3,,Spain,4,5,6 / Spain,7,8,9,,France,1,2,3")]
    public void Tables_side_by_side_whose_keys_disagree_are_refused(string lines) =>
        Assert.Contains("side by side", Assert.Throws<InvalidInputException>(() => Read(lines)).Message, StringComparison.Ordinal);
}
