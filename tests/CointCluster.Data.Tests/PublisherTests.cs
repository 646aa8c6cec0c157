namespace CointCluster.Data.Tests;

/// <summary>Downloads as their publishers gave them. The spot values were read with pandas.</summary>
public class PublisherTests
{
    private const string Saving = "API_NY.GNS.ICTR.ZS_DS2_en_csv_v2_156757.csv", Investment = "gross_capital_formation_pct_gdp.zip";

    [SharedTheory]
    [InlineData(Saving, "", "NY.GNS.ICTR.ZS", "ZAF", "1961", 28.5735963581305)]
    [InlineData(Investment, "", "Gross capital formation (% of GDP)", "FRA", "2000", 21.8578770673408)]
    [InlineData("DP_LIVE_14072020212217545.csv", "", "QGDP", "AUS", "1972Q2", 26.839595)]
    [InlineData("WEOOct2016alla.xls", "", "NGDPD", "World", "1981", 11367.595)]
    [InlineData("broad.xlsx", "", "Real", "Argentina", "1994-02", 252.86)]
    [InlineData("cigsales.dta", "", "cigsale", "Alabama", "1971", 95.4f)]
    [InlineData("databank_wdi2.csv", "", "FI.RES.TOTL.CD", "AFG", "1961", 42444500)]
    [InlineData("er_oecd.xlsx", "", "Table", "India", "1971", 7.49193523096824)]
    [InlineData("estat_nama_10_gdp.tsv.gz", "unit=CLV05_MEUR", "B1G", "AL", "2024", 10873.1)]
    [InlineData("estat_nama_10_gdp.tsv.gz", "", "D21X31.CLV15_MNAC", "DE", "1992", 274816.3)]
    [InlineData("forex.dta", "", "rate", "USD_CHF", "2008-02", 0.924)]
    [InlineData("rate=fredgraph_state_population.csv", "", "rate", "FLPOP", "1901", 544)]
    [InlineData("jasa2.dta", "", "y", "U.K.", "1961", 9.064561)]
    [InlineData("nea.csv", "", "Current prices", "Syrian Arab Republic", "1962", 4319974292.8556)]
    [InlineData("pwt1001.dta", "", "rgdpna", "USA", "2019", 20563592)]
    [InlineData("rate=rerdata.dta", "", "rate", "nz", "1973Q2", 0.521412)]
    [InlineData("sdmx_oecd_data.csv", "Sex=Total", "Life expectancy", "AUS", "2021", 83.2)]
    [InlineData("xtdolshmdata.dta", "", "defigd2", "ZWE", "2004", 1.0709)]
    public void A_download_reads_untouched(string file, string where, string variable, string unit, string period, double value)
    {
        var path = file.Split('=') is [var name, var rest] ? $"{name}={Download(rest)}" : Download(file);
        var panel = PanelFile.Read(path, $"~ `{variable}`", new() { Where = where.Length > 0 ? [where] : [], Units = [unit], From = period, To = period });
        Expect.Near(value, Assert.Single(panel.Series(unit, variable)), 1e-6);
        Assert.Contains(PanelFile.Inspect([path]).Units, covered => covered.Unit == unit);
    }

    [SharedFact]
    public void The_Penn_World_Table_gives_the_same_estimates_from_Stata_and_from_CSV()
    {
        static EstimationResult Estimate(string path) =>
            PanelFile.Read(path, "log(rconna) ~ log(rgdpna)", new() { From = "1960", To = "2019" }).Estimate(new() { Bootstrap = 0 });
        var (stata, text) = (Estimate(Download("pwt1001.dta")), Estimate(Repository.Shared("data/pwt1001.csv")));
        Assert.Equal(text.Coefficients, stata.Coefficients, (a, b) => a.Unit == b.Unit && Math.Abs(a.Estimate - b.Estimate) < 1e-9);
    }

    [SharedFact]
    public void The_World_Banks_two_downloads_join_into_67_countries()
    {
        var panel = PanelFile.ReadAll(
            [$"saving={Download("API_NY*")}", $"investment={Download(Investment)}"], "investment ~ saving", new() { From = "1980", To = "2019" });
        Assert.Equal((67, 40), (panel.Units.Count, panel.Periods.Count));
    }

    private static string Download(string name) => Repository.Shared($"user-files/{name}");
}
