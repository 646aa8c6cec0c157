using System.Globalization;
using System.Text.RegularExpressions;
using CointCluster.Data.Formats;
using CointCluster.Data.Stored;

namespace CointCluster.Data.Tests;

/// <summary>Small made-up files in the shapes of real downloads.</summary>
public partial class AwkwardFileTests : FileTest
{
    /// <summary>Each file's units, its variables, one value as unit|variable|period|value, and a part of its notices.</summary>
    public static TheoryData<string, string, string, string, string> Outcomes => new()
    {
        { "id-column.csv", "AU,CA,ID,JP", "value", "ID|value|2002|3.2", "`--layout long`" },
        { "geo-column.csv", "AUT,BEL,GEO", "value", "GEO|value|2002|4.2", "" },
        { "geo-column-full.csv", "AUT,BEL,GEO", "value", "GEO|value|2002|4.2", "" },
        { "bis-series-key.csv", "AT,BE,CA", "628,771", "BE|628|2001Q2|81.2", "UNIT_MEASURE" },
        { "bis-unit-from-freq.csv", "AT,BE", "H,N", "BE|N|2001Q1|72.1", "TC_BORROWERS" },
        { "aggregates-kept.csv", "Canada,Mexico", "energy", "Mexico|energy|2002|5.2", "Left out 5 aggregates" },
        { "aggregates-un-codes.csv", "Ghana,Kenya", "value", "Kenya|value|2002|3.2", "WORLD, Africa" },
        { "french-two-tables.csv", "series", "Mkt-RF,SMB", "series|SMB|2002-02|-0.25", "another table" },
        { "unit-case.csv", "AUS,CAN,aus", "y", "aus|y|2002|1.2", "differ only in case" },
        { "ameco.txt", "Belgium,Denmark,Sweden", "1.0.0.0.UVGD,1.0.99.0.UVGD,1.0.0.0.UCPH", "Denmark|1.0.0.0.UVGD|2002|21.2", "European Union" },
        { "fredmd-transform.csv", "series", "AAA,BBB", "series|AAA|2001-01|100.3", "'Transform:'" },
        { "fed-ddp.csv", "series", "X.AL,X.JA", "series|X.JA|2001-01-02|112.5", "" },
        { "units-row.csv", "series", "OIL_X,COAL_X", "series|OIL_X|2001-02|21.2", "" },
        { "datastream.csv", "series", "AUCONPRCF,CNCONPRCF,JPCONPRCF", "series|JPCONPRCF|2001Q3|91.3", "" },
        { "two-row-header.csv", "AUS,CAN", "gdp,cons", "CAN|cons|2002|12.2", "" },
        { "ifs-country-over-indicator.csv", "Canada,Japan", "GDP,Consumption", "Canada|GDP|2001Q2|20.2", "" },
        { "merged-cells.xlsx", "AUS,CAN", "y", "CAN|y|2002|3.2", "" },
        { "bp-sheet.csv", "Canada,Mexico", "value", "Canada|value|2019|11.4", "Share 2019" },
        { "eurostat-stacked.csv", "Belgium,Denmark", "Index,Million euro", "Belgium|Million euro|2002|2102.5", "" },
        { "databank-metadata.xlsx", "CHN,KEN", "AA.XD,BB.KD", "KEN|BB.KD|2002|4.2", "" },
        { "shiller.csv", "series", "P,D", "series|P|2001-10|4.3", "" },
        { "r-decimal-years.csv", "AUS,CAN", "value", "CAN|value|2001Q2|2.2", "" },
        { "first-of-month.csv", "series", "AAA,BBB", "series|AAA|2000-12|100.2", "" },
        { "eviews.csv", "AUS,CAN", "Y,X", "CAN|Y|2002|3.2", "" },
        { "no-time.csv", "series", "y,x", "series|x|3|2.3", "counted from 1" },
        { "fed-nd.csv", "series", "X.AL,X.JA", "series|X.JA|2001-01-04|113.3", "" },
        { "div0.csv", "AUS", "y", "AUS|y|2003|1.3", "" },
        { "space-separated.txt", "AUS,CAN", "y,x", "CAN|y|2002|3.2", "" },
        { "r-write-table.txt", "AUS,CAN", "y", "CAN|y|2002|3.2", "" },
        { "whole-line-quoted.csv", "Belgium,Denmark", "Value", "Denmark|Value|2002|2002.5", "" },
        { "r-foreign.dta", "AUS,CAN", "y", "CAN|y|2002|3.2", "" },
    };

    public static string Fixture(string name) => Path.Combine(Repository.Root, "tests", "data", "awkward", name);

    [Theory]
    [MemberData(nameof(Outcomes))]
    public void Each_is_read_as_it_is_and_among_titles_and_footnotes(string file, string units, string variables, string value, string notice)
    {
        Check(Fixture(file), units, variables, value, notice);
        if (Path.GetExtension(file) is not (".csv" or ".txt"))
            return;
        var lines = File.ReadAllLines(Fixture(file));
        string[] titles = ["Table 7: data by country and year", "Last updated 5 March 2024", ""], notes = ["", "Notes:", "1) Provisional", "Source: made up"];
        Check(Folder.Write([.. titles, .. lines, .. notes]), units, variables, value, notice);

        // As a spreadsheet saves it, with every row as wide as the widest.
        var separator = file == "ameco.txt" ? ';' : ',';
        var width = lines[^2].Count(mark => mark == separator);
        if (file is not ("space-separated.txt" or "r-write-table.txt" or "whole-line-quoted.csv" or "no-time.csv") && width > 0)
        {
            IEnumerable<string> Padded(string[] texts) => texts.Select(text => text + new string(separator, width));
            Check(Folder.Write([.. Padded(titles), .. lines, .. Padded(notes)]), units, variables, value, notice);
        }
    }

    /// <summary>Rows that have a year come again for nine later spans of years, and others for nine more countries.</summary>
    [Theory]
    [MemberData(nameof(Outcomes))]
    public void Each_text_is_read_with_ten_times_its_rows(string file, string units, string variables, string value, string notice)
    {
        if (Path.GetExtension(file) is not (".csv" or ".txt") || file == "no-time.csv")
            return;
        var unit = value.Split('|')[0];
        var others = (unit.Length == 2 ? "DE FR IT NL NO PL PT JP KR" : "France Italy Norway Poland Portugal Japan Peru Chile Spain").Split(' ');
        var lines = File.ReadAllLines(Fixture(file));
        var across = lines.Any(line => Year().Count(line) > 2 && !line.StartsWith("Belgium", StringComparison.Ordinal)) && file != "fed-ddp.csv";
        string Later(string line, int step) => file == "eviews.csv"
            ? line.Replace(" - 0", $" - {step}")
            : Year().Replace(line, year => $"{int.Parse(year.Value, CultureInfo.InvariantCulture) + (4 * step)}", 1);
        string Elsewhere(string line, int step) => line.Replace(unit, others[step - 1]).Replace("DNK", $"X{step}Z").Replace(",404,", $",{step},");
        bool IsData(string line) => across ? line.Contains(unit) : Decimal().IsMatch(line) && !line.Contains("H10");
        IEnumerable<string> Copies(string line) => Enumerable.Range(1, 9).Select(step => across ? Elsewhere(line, step) : Later(line, step));
        var grown = lines.SelectMany(line => IsData(line) ? Copies(line).Prepend(line) : [line]);

        var batch = Check(Folder.Write([.. grown]), null, variables, value, notice.StartsWith("Left out", StringComparison.Ordinal) ? "Left out" : notice);
        Assert.Equal(units.Split(',').Length + (across ? 9 : 0), Inspector.Inspect(batch).Units.Count);
    }

    [Theory]
    [InlineData("tiny.rds", "readRDS")]
    [InlineData("tiny.sav", "SAVE TRANSLATE")]
    [InlineData("float16.parquet", "float16")]
    public void What_is_not_read_is_named_with_a_way_to_export_it(string file, string remedy) =>
        Expect.Refusal(() => PanelFile.Inspect([Fixture(file)]), remedy);

    [Fact]
    public void A_Parquet_column_of_run_length_booleans_does_not_stop_the_others() =>
        Check(Fixture("booleans.parquet"), "AUS,CAN", "y", "CAN|y|2000|39.5", "'flag' could not be read");

    [Fact]
    public void Options_settle_where_a_table_lies()
    {
        var second = PanelFile.Read(Fixture("french-two-tables.csv"), "~ SMB", new() { Range = "11:" });
        Assert.Equal([-2.1, -2.2], second.Series("series", "SMB"));
        var side = Write("country,2001,2002,,country,2001,2002 / AUS,1,2,,AUS,5,6 / CAN,3,4,,CAN,7,8 / JPN,9,9,,JPN,9,9");
        Expect.Refusal(() => PanelFile.Read(side, "~ value"), "`--range`");
        Assert.Equal(["AUS", "CAN"], PanelFile.Read(side, "~ value", new() { Range = "e1:$G$3" }).Units);
        Assert.Equal([7.0, 8], PanelFile.Read(side, "~ value", new() { Range = "E:G" }).Series("CAN", "value"));
        Assert.Equal([4.5, 5], Read("country,year,y,x / id,t,y,x / A,1,4.5,1 / A,2,5,2", new() { HeaderRows = "2" }).Series("A", "y"));
        Assert.Equal([4.5, 5], Read("unit,t,y,x /  / ,A,,B, / t,y,x,y,x / 1,4.5,1,2,3 / 2,5,2,3,4", new() { HeaderRows = "3-4" }).Series("A", "y"));
        Expect.Refusal(() => PanelFile.Read(side, "~ value", new() { Range = "G3:A1" }), "B4:K60");
        Expect.Refusal(() => PanelFile.Read(side, "~ value", new() { HeaderRows = "90" }), "no cell");
    }

    [Fact]
    public void Two_readings_are_refused_with_the_option_that_chooses()
    {
        var open = Write(",north,north,south,south / year,wheat,rye,wheat,rye / 2001,1,2,3,4 / 2002,5,6,7,8");
        Expect.Refusal(() => PanelFile.Inspect([open]), "lines 1 and 2", "`--variables`");
        Assert.Equal([4.0, 8], PanelFile.Read(open, "wheat ~ rye").Series("south", "rye"));
        var trade = Write("reporter,flow,partner,2001,2002,2003 / AUS,x,CAN,1,2,3 / CAN,x,AUS,4,5,6 / AUS,x,JPN,1,1,1");
        Expect.Refusal(() => PanelFile.Inspect([trade]), "'reporter' and 'partner'", "`--unit`");
    }

    [Fact]
    public void An_unknown_name_among_countries_is_pointed_out_and_codes_of_groups_are_left_out()
    {
        var warnings = PanelFile.Inspect([Write("geo,2001,2002 / AT,1,2 / BE,1,2 / CA,1,2 / XW,1,2 / XM,1,2 / 5R,1,2 / 4T,1,2 / Atlantis,1,2")]).Warnings;
        Expect.Parts(string.Join(' ', warnings), "XW, XM, 5R, 4T", "but kept: unit Atlantis");
    }

    private static Batch Check(string path, string? units, string variables, string value, string notice)
    {
        var batch = BatchReader.Read([Source.FromFile(path)], new(), [], keepBlank: false, countsRows: true);
        var data = batch.Observations.Sorted();
        var rows = Enumerable.Range(0, data.Rows).ToList();
        if (units is not null)
            Assert.Equal(units, string.Join(',', rows.Select(data.UnitAt).Distinct()));
        Assert.Equal(variables, string.Join(',', data.Variables.Select(variable => variable.Name)));
        Assert.Contains(
            value,
            from row in rows
            from variable in data.Variables
            select FormattableString.Invariant($"{data.UnitAt(row)}|{variable.Name}|{data.PeriodAt(row)}|{variable.Numbers?[row]}"));
        Expect.Parts(string.Join(' ', batch.Warnings), notice);
        return batch;
    }

    [GeneratedRegex("20[01][0-9]")]
    private static partial Regex Year();

    [GeneratedRegex(@"[0-9]\.[0-9]")]
    private static partial Regex Decimal();
}
