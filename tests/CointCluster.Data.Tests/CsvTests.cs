using System.Globalization;
using System.IO.Compression;
using System.Text;
using CointCluster.Data.Tables;
using CsCheck;

namespace CointCluster.Data.Tests;

public class CsvTests : FileTest
{
    private const string Plain = "unit,year,y,x\nCôte,1990,1.5,2\nCôte,1991,-1234.25,4\n";

    [Theory]
    [InlineData("unit;year;y;x / Côte;1990;1,5;2 / Côte;1991;-1.234,25;4")]
    [InlineData("sep=; / unit;year;y;x; / Côte;1990;1.5;2; / Côte;1991;-1234.25;4;")]
    [InlineData("unit\tyear\ty\tx / Côte\t1990\t1.5\t2 / Côte\t1991\t\u22121 234.25\t4")]
    [InlineData("Saving, by country /  / Unit , Year , Y , X /  Côte , 1990 , 1.5 , 2 / ,,, / Côte,1991.0,\"-1,234.25\",4e0 / Source: us")]
    [InlineData("\"\",\"unit\",\"year\",\"note\",\"y\",\"x\" / 1,\"Côte\",1990,\"two\n\"\"lines\"\"\",1.5,2 / 2,\"Côte\",1991,5\" pipe\",-1234.25,4")]
    [InlineData("unit,year,y,x\r / Côte,1991,-1234.25,4\r / unit,year,y,x\r / Côte,1990,1.5,2\r")]
    public void Files_as_people_save_them_read_alike(string lines) => AssertPlain(Read(lines));

    [Fact]
    public void Encodings_and_gzip_read_alike()
    {
        Encoding[] encodings = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, new UnicodeEncoding(false, false), Encoding.UTF32];
        foreach (var encoding in encodings)
            AssertPlain(PanelFile.Read(Folder.Write([.. encoding.GetPreamble(), .. encoding.GetBytes(Plain)]), "y ~ x"));

        var legacy = PanelFile.Read(Folder.Write(Encoding.Latin1.GetBytes(Plain)), "y ~ x");
        AssertPlain(legacy);
        Expect.Parts(Assert.Single(legacy.Origin.Warnings), "Windows-1252");

        using var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, CompressionLevel.Optimal))
            zip.Write(Encoding.UTF8.GetBytes(Plain));
        AssertPlain(PanelFile.Read(Folder.Write(packed.ToArray()), "y ~ x"));
        Expect.Refusal(() => PanelFile.Read(Folder.Write(packed.ToArray()[..^14]), "y ~ x"), "incomplete gzip");
    }

    [Theory]
    [InlineData("unit,t,y,x / A,1,1,2 / A,2,abc,3", "line 3", "'abc' in the column 'y'")]
    [InlineData("title / unit,t,y,x / A,1,1,2 /  / A,2,1.5x5,3", "line 5", "'1.5x5'")]
    [InlineData("unit,t,y,x / A,1,1,Inf", "line 2", "'Inf'")]
    [InlineData("unit,t,y,x / A,1,1,1e999", "line 2", "'1e999'")]
    [InlineData("unit,t,y,x / A,1,1,5,2", "line 2", "5 fields")]
    [InlineData("unit,t,y,x / A,1,1", "line 2", "3 fields")]
    [InlineData("unit,t,y,x / ,1,1,2", "line 2", "'unit' is blank")]
    [InlineData("unit,t,y,x,note / A,1,1,2,5\" / A,2,1,2,ok / A,3,1,2,6\"", "line 2", "quotation mark")]
    [InlineData("unit;t;y;x / A;1;1,234;2", "line 2", "`--decimal comma`")]
    [InlineData("unit;t;y;x / A;1;3 068;6,064", "line 2", "6064 or 6.064")]
    [InlineData("unit;t;y;x / A;1;997;1.018", "line 2", "1.018 or 1018")]
    [InlineData("unit,t,y,x,note / A,1,1,2, / A,2,1,001.5,918.2,", "line 3", "6 fields")]
    [InlineData("unit,t,y,x,note / A,1,1,001.5,918.2, / A,2,1,2,", "line 2", "6 fields")]
    [InlineData("unit;t;y;x / A;1;1.5;2 / A;2;1,5;2", "line 3", "decimal point")]
    [InlineData("unit,t,y,x,x / A,1,1,2,3", "columns 4 and 5", "`--range`")]
    [InlineData("unit,t,y,z / A,1,1,2", "column 'x'", "'unit', 't', 'y', 'z'")]
    [InlineData("unit,when,y,x / A,1,1,2", "which column holds the periods", "`--time`")]
    [InlineData("nation,t,y,x / A,1,1,2 / B,1,1,2", "line 2 and line 3", "`--unit`")]
    [InlineData("unit,t,y,x", "No rows", "header")]
    [InlineData("", "is empty", "column names")]
    [InlineData("PK\u0003\u0004\0\0", "incomplete zip", "fresh copy")]
    [InlineData("GIF89a\0\0", "not a text file", "CSV")]
    [InlineData("<!DOCTYPE html> / <p>Sign in</p>", "web page", "Download it again")]
    [InlineData("unit,t,y,x / A,1,5 bn,2", "line 2", "'5 bn'")]
    [InlineData("unit,t,y,xx,z / A,1,1,2,3", "column 'x'", "x=FILE")]
    public void A_faulty_file_is_refused_with_cause_and_place(string lines, string place, string cause) => Expect.Refusal(() => Read(lines), place, cause);

    [Fact]
    public void The_decimal_option_settles_what_the_file_leaves_open()
    {
        const string Open = "unit;t;y;x / A;1;1,234;2";
        Assert.Equal([1.234], Read(Open, new() { DecimalMark = DecimalMark.Comma }).Series("A", "y"));
        Assert.Equal([1234.0], Read(Open, new() { DecimalMark = DecimalMark.Point }).Series("A", "y"));
        Assert.Equal([1234, 0.5], Read("unit;t;y;x / A;1;1.234;2 / A;2;0,5;2").Series("A", "y"));
        Assert.Equal([1018.0], Read("unit;t;y;x / A;1;1.018;2 / B;1;2.000.000;2", new() { Units = ["A"] }).Series("A", "y"));
    }

    [Fact]
    public void Without_a_time_column_a_row_that_is_filtered_or_blank_leaves_a_gap()
    {
        Assert.Equal(["3", "4"], Read("ok,y,x / 1,1,1 / 0,2,2 / 1,3,3 / 1,4,4", new() { Where = ["ok=1"] }).Periods);
        Assert.Equal(["3", "4"], Read("z,y,x / 1,1,1 / 1,, / 1,3,3 / 1,4,4").Periods);
    }

    [Fact]
    public void A_name_with_a_comma_chooses_no_other_unit()
    {
        var lines = "unit,t,y,x / " +
            string.Join(" / ", new[] { "Congo", "Congo, Dem. Rep.", "Congo, Rep.", "Korea, Rep." }.Select(name => $"\"{name}\",1,1,1"));
        string[] two = ["Congo, Dem. Rep.", "Korea, Rep."];
        Assert.Equal(two, Read(lines, new() { Units = two }).Units);
        Assert.Equal(["Congo", "Congo, Rep."], Read(lines, new() { ExcludeUnits = two }).Units);
    }

    [Fact]
    public void The_fast_number_reader_agrees_with_the_runtime_on_any_text()
    {
        var typed = Gen.String[Gen.Char["0123456789012345.-+eEx"], 1, 8];
        var printed = Gen.Select(Gen.Double[-1e4, 1e4], Gen.OneOf("R", "F6", "E9", "G17", "F16"))
            .Select((value, format) => value.ToString(format, CultureInfo.InvariantCulture));
        Gen.OneOf<string>(typed, printed).Where(text => text.Any(char.IsAsciiDigit)).ForAll(20_000, text =>
        {
            var valid = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var expected) && double.IsFinite(expected);
            Assert.Equal(valid ? expected : null, Cell.TryNumber(text, DecimalMark.Point, out var actual) ? actual : (double?)null);
        });
    }

    [Fact]
    public void Rows_are_chosen_by_where_and_by_unit()
    {
        const string Lines = "unit,t,kind,y,x / A,1,real,1,2 / A,1,nominal,bad,2 / \"Korea, Rep.\",1,real,3,4 / B,1,real,5,6 / C,1,other,7,8";
        Assert.Equal(["A", "B", "C", "Korea, Rep."], Read(Lines, new() { Where = ["kind=real", "kind = other"] }).Units);
        Assert.Equal(["B", "Korea, Rep."], Read(Lines, new() { Units = ["Korea, Rep.", "B, C"], ExcludeUnits = ["C"] }).Units);
        Assert.Equal(["B"], Read(Lines, new() { Where = ["kind=real"], ExcludeUnits = ["A", "Korea, Rep."] }).Units);
        Expect.Refusal(() => Read(Lines, new() { Where = ["kind=Real"] }), "'Real'", "real, nominal, other");
        Expect.Refusal(() => Read(Lines, new() { Units = ["B", "D"] }), "`--units` names 'D'");
        Expect.Refusal(() => Read(Lines, new() { Where = ["kind"] }), "COLUMN=VALUE");
    }

    [Fact]
    public void Several_files_join_by_rows_and_by_columns()
    {
        string[] files = [Write("unit,t,y / A,1,1 / A,2,2"), Write("country,year,x / A,2,20 / A,1,10"), Write("unit,t,x,y / B,1,30,3 / B,2,40,4")];
        var panel = PanelFile.ReadAll(files, "y ~ x");
        Assert.Equal([10, 20, 3, 4.0], [.. panel.Series("A", "x"), .. panel.Series("B", "y")]);
        Expect.Refusal(() => PanelFile.ReadAll([.. files, files[0]], "y ~ x"), "file1.csv, line 2 and", "unit A, period 1");
    }

    [Fact]
    public void Unrecognized_key_columns_are_not_passed_over_in_silence() =>
        Expect.Parts(Assert.Single(Read("nation,yr,y,x / A,1,1,2 / B,1,3,4").Origin.Warnings), "one series", "`--unit`");

    [Fact]
    public void A_file_past_the_size_limit_is_refused_unread()
    {
        var path = Folder.PathOf("huge.csv");
        using (var file = File.Create(path))
            file.SetLength((2L << 30) + 1);
        Expect.Refusal(() => PanelFile.Read(path, "y ~ x"), "2 GiB");
    }

    private static void AssertPlain(Panel panel)
    {
        Assert.Equal(["Côte"], panel.Units);
        Assert.Equal(["1990", "1991"], panel.Periods);
        Assert.Equal([1.5, -1234.25, 2, 4], [.. panel.Series("Côte", "y"), .. panel.Series("Côte", "x")]);
    }
}
