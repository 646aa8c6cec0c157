using System.Text;

namespace CointCluster.Data.Tests;

public class LayoutTests : FileTest
{
    private static readonly Panel Parity = PanelFile.Read(Repository.Parity, "ls ~ ld");

    private static readonly Dictionary<string, Func<IEnumerable<string>>> Forms = new()
    {
        ["periods across"] = () =>
            Across("Country Name,Series Code", t => $"{Parity.Periods[t]} [YR{Parity.Periods[t]}]", (unit, name) => $"{unit},{name}", ","),
        ["periods across, unusual names"] =
            () => Across("Land;Reihe", t => $"Q{(t % 4) + 1} {1973 + (t / 4)}", (unit, name) => $"{unit};{name}", ";").Select(line => line.Replace('.', ',')),
        ["Eurostat"] = () =>
            Across(@"freq,unit,na_item,geo\TIME_PERIOD", t => Parity.Periods[t].Insert(4, "-"), (unit, name) => $"Q,LOG,{name},{unit}", "\t", " p"),
        ["numbered periods across"] = () => Across("id,variable", t => $"{t + 1}", (unit, name) => $"{unit},{name}", ","),
        ["SDMX"] = () => Pairs(
            "FREQ,REF_AREA,MEASURE,TIME_PERIOD,OBS_VALUE,OBS_STATUS",
            (unit, name, t) => $"Q,{unit},{name},{Parity.Periods[t]},{Value(unit, name, t)},{"AE"[t % 2]}"),
        ["pairs, unusual names"] = () =>
            Pairs("country,date,concept,value", (unit, name, t) => $"{unit},{1973 + (t / 4)}:{(t % 4) + 1},{name},{Value(unit, name, t)}"),
        ["year and quarter"] = () =>
            Pairs("country,year,quarter,variable,value", (unit, name, t) => $"{unit},{1973 + (t / 4)},{(t % 4) + 1},{name},{Value(unit, name, t)}"),
        ["units across"] = () =>
        [
            $"date,variable,{string.Join(',', Parity.Units)}",
            .. from name in Parity.Variables
               from t in Times
               select $"{Day(t):yyyy-MM-dd},{name},{string.Join(',', Parity.Units.Select(unit => Value(unit, name, t)))}",
        ],
        ["compound names"] = () =>
        [
            "," + string.Join(',', Parity.Units.Select(unit => $"ls_{unit},{unit}.ld")),
            .. Times.Select(
                t => FormattableString.Invariant($"{Day(t):MMM yyyy},") +
                    string.Join(',', Parity.Units.Select(unit => $"{Value(unit, "ls", t)},{Value(unit, "ld", t)}"))),
        ],
        ["day numbers"] = () => Long(t => $"{Day(t).ToOADate()}"),
        ["month first"] = () => Long(t => FormattableString.Invariant($"{Day(t + 1).AddDays(-1):M/d/yyyy}")),
        ["weekly"] = () => Long(t => $"{Day(0).AddDays(7 * t):yyyy-MM-dd}"),
        ["business days"] = () => Long(t => $"{Day(0).AddDays((t / 5 * 7) + (t % 5)):yyyy-MM-dd}"),
    };

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    private static IEnumerable<int> Times => Enumerable.Range(0, Parity.Periods.Count);

    public static string Text(string form) => string.Join('\n', Forms[form]());

    [Theory]
    [MemberData(nameof(FormNames))]
    public void Parity_reads_alike_in_every_layout(string form)
    {
        AssertParity(PanelFile.Read(Folder.Write(Forms[form]()), "ls ~ ld", new() { Balance = Balance.Strict }));
        var dressed = string.Join("\r", ["Parity, by country", "", .. Forms[form](), "", "Source: plm"]);
        AssertParity(PanelFile.Read(Folder.Write(Encoding.Unicode.GetBytes(dressed)), "ls ~ ld", new() { Balance = Balance.Strict }));
    }

    [Fact]
    public void A_files_single_variable_can_be_named()
    {
        var down = Folder.Write([
            $"when,{string.Join(',', Parity.Units)}",
            .. Times.Select(t => $"{Parity.Periods[t]},{string.Join(',', Parity.Units.Select(unit => Value(unit, "ls", t)))}"),
        ]);
        var tidy = Folder.Write(
            ["country,quarter,prices", .. from unit in Parity.Units from t in Times select $"{unit},{Parity.Periods[t]},{Value(unit, "ld", t)}"]);
        AssertParity(PanelFile.ReadAll([$"ls={down}", $"ld={tidy}"], "ls ~ ld"));
        Assert.Equal(17, PanelFile.Inspect([down]).Units.Count);
        Expect.Refusal(() => PanelFile.ReadAll([$"z={Repository.Parity}"], "~ z"), "one variable", "'ls', 'lp'");
        Expect.Refusal(() => PanelFile.ReadAll([$"z={Folder.Write(Forms["SDMX"]())}"], "~ z"), "2 series", "`--where \"MEASURE=ls\"`");
    }

    [Fact]
    public void A_dimension_that_makes_keys_repeat_is_named()
    {
        const string Lines = "geo,indicator,prices,2000,2001 / A,y,real,1,2 / A,y,nominal,3,4 / A,x,real,5,6 / B,y,real,1,2 / B,y,nominal,3,4 / B,x,real,5,6";
        Expect.Refusal(() => Read(Lines), "'y' could be any of 2", "'prices'", "`--where \"prices=real\"`", "`y.real`");
        Assert.Equal([1.0, 2], Read(Lines, new() { Where = ["prices=real"] }).Series("A", "y"));
        Assert.Equal([3.0, 4], Read(Lines, model: "y.nominal ~ x").Series("B", "y.nominal"));
    }

    [Theory]
    [InlineData("geo,indicator,2000,2001 / A,y,1,2 / A,x,1,2 / A,y,3,4", "line 2 and line 4", "`--range`")]
    [InlineData("geo,indicator,2000,2001 / A,y,1,two / A,x,1,2", "line 2", "'two' in the column '2001'")]
    [InlineData("geo,indicator,2000,2000 / A,y,1,2 / A,x,1,2", "columns 3 and 4", "2000")]
    [InlineData("geo,indicator,2000,2001 / A,y,1,5,2 / A,x,1,2", "line 2", "5 fields")]
    [InlineData("geo,indicator,2000,2001 / A,y,1,2 / A,x,1,2 / ,z,1,2", "line 4", "no unit")]
    [InlineData("geo,indicator,2000,2000Q1 / A,y,1,2 / A,x,1,2", "another kind", "`--frequency`")]
    [InlineData("geo;indicator;2000;2001 / A;y;1,234;2 / A;x;1;2", "line 2", "`--decimal comma`")]
    [InlineData("geo,time,variable,value / A,1,y,1 / A,soon,x,2", "line 3", "'soon' is not a period")]
    [InlineData("geo,2000,,2001, / A,1,2,3,4", "column 3", "has no name")]
    [InlineData("geo,indicator,2000,2001 prelim.,2002 / A,y,1,2,3", "column 4", "'2001 prelim.' is no period")]
    [InlineData("geo,indicator,2000,2001 / A,y,1,2 / geo,indicator,2002,2003 / A,x,3,4", "line 3", "another table")]
    public void What_is_open_or_wrong_is_refused_with_its_place(string lines, string place, string cause) => Expect.Refusal(() => Read(lines), place, cause);

    [Theory]
    [InlineData("country,2010-11,2011-12,2012-13 / A,1,2,3")]
    [InlineData("country,2010 (r),2011p,2012*,Mean / A,1,2,3,2 / Total,1,2,3,2")]
    [InlineData("TIME,2010,,2011,,2012, / A,1,,2,p,3,p")]
    [InlineData("2012,2011,2010,2009,country / 3,2,1,no data,A")]
    [InlineData("Country or Area,Year,Unit,Value / A,2010,Lek,1 / A,2011,Lek,2 / A,2012,Lek,3")]
    public void Marks_flags_and_summaries_lose_no_period(string lines)
    {
        var panel = PanelFile.Read($"y={Write(lines)}", "~ y");
        Assert.Equal(["A", "2010", "2011", "2012"], [.. panel.Units, .. panel.Periods]);
        Assert.Equal([1.0, 2, 3], panel.Series("A", "y"));
    }

    [Fact]
    public void A_misspelt_name_gets_a_suggestion()
    {
        Expect.Refusal(() => Read("unit,t,saving,x / A,1,1,2", model: "savnig ~ x"), "Did you mean 'saving'?");
        Expect.Refusal(() => Read("geo,indicator,2000 / A,saving,1 / A,x,2", model: "savings ~ x"), "Did you mean 'saving'?");
    }

    [Fact]
    public void Aggregates_are_left_out_unless_asked_for()
    {
        static string Lines(params string[] units) => "unit,t,y,x / " + string.Join(" / ", units.Select(unit => $"{unit},1,1,2"));
        var panel = Read(Lines("FRA", "WLD", "EMU"));
        Assert.Equal(["FRA"], panel.Units);
        Expect.Parts(Assert.Single(panel.Origin.Warnings), "WLD, EMU", "`--aggregates`");
        Assert.Equal(3, Read(Lines("FRA", "WLD", "EMU"), new() { Aggregates = true }).Units.Count);
        Assert.Equal(["EMU", "FRA"], Read(Lines("FRA", "WLD", "EMU"), new() { Units = ["FRA", "EMU"] }).Units);
        Assert.Equal(["Euro area", "Japan"], Read(Lines("Euro area", "Japan")).Units);
    }

    private static DateTime Day(int t) => new DateTime(1973, 1, 1).AddMonths(3 * t);

    private static string Value(string unit, string name, int t) => FormattableString.Invariant($"{Parity.Series(unit, name)[t]}");

    private static IEnumerable<string> Across(string keys, Func<int, string> period, Func<string, string, string> key, string separator, string flag = "") =>
    [
        string.Join(separator, Times.Select(period).Prepend(keys)),
        .. from unit in Parity.Units
           from name in Parity.Variables
           select string.Join(separator, Times.Select(t => Value(unit, name, t) + flag).Prepend(key(unit, name))),
    ];

    private static IEnumerable<string> Pairs(string header, Func<string, string, int, string> row) =>
        [header, .. from name in Parity.Variables from unit in Parity.Units from t in Times select row(unit, name, t)];

    private static IEnumerable<string> Long(Func<int, string> period) =>
        ["Country , Date , LS , LD", .. from unit in Parity.Units from t in Times select $"{unit},{period(t)},{Value(unit, "ls", t)},{Value(unit, "ld", t)}"];

    private static void AssertParity(Panel panel)
    {
        Assert.Equal(Parity.Units, panel.Units);
        Assert.All(
            from unit in Parity.Units from name in Parity.Variables select (unit, name),
            key => Assert.Equal(Parity.Series(key.unit, key.name), panel.Series(key.unit, key.name)));
    }
}
