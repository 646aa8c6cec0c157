using System.Text;
using CointCluster.Data.Options;
using CointCluster.Reports;

namespace CointCluster.Cli.Tests;

/// <summary>The examples of an option and of a result field in docs/architecture.md.</summary>
public class AddedOptionAndFieldTests
{
    [Fact]
    public void The_example_option_is_described_and_read()
    {
        OptionSet set = [];
        var flags = new RecordFlags<Options>(set);
        var given = set.Bind(OptionSet.ReadFields("""{"shrink": 0.5}"""u8.ToArray(), "The body"));

        Assert.Equal([("--shrink", "P", Topic.Inference, ValueKinds.Real)], set.Select(info => (info.Name, info.Placeholder, info.Topic, info.Kinds)));
        Assert.Equal(0.5, flags.Read(given, new Options()).Shrink);
    }

    [Fact]
    public void The_example_field_is_in_json_in_csv_and_on_a_page()
    {
        var result = new Estimate { Shrunken = [new ShrunkenSlope("A", "x", 1.25, 0.5)] };
        using StringWriter csv = new(), text = new();
        var page = new TextPage(text);

        var json = Encoding.UTF8.GetString(JsonOutput.Encode(writer => writer.Fields(result), indented: false).Span);
        new CsvTable(["unit", "term", "estimate", "kind"]).AddNewFields(result).Write(csv);
        page.Table($"Shrunken slopes", result.Shrunken);

        Assert.Contains("""shrunken":[{"unit":"A","term":"x","estimate":1.25,"weight":0.5}]""", json);
        Assert.Equal("unit,term,estimate,kind,weight\nA,x,1.25,shrunken,0.5\n", csv.ToString());
        Assert.Matches(@"Shrunken slopes\s+unit +term +estimate +weight[─\s]+A +x +1\.2500 +0\.5000", text.ToString());
    }

    public sealed record ShrunkenSlope(string? Unit, string Term, double Estimate, double Weight);

    private sealed record Options
    {
        /// <summary>How far each slope is moved towards the pooled one.</summary>
        [Option("--shrink P", Topic.Inference, "How far to move each slope towards the pooled one. Default 0.")]
        [TakenBy(Method.Dsur, Method.Dols)]
        public double Shrink { get; init; }
    }

    private sealed record Estimate
    {
        /// <summary>The slopes, moved towards the pooled one.</summary>
        public IReadOnlyList<ShrunkenSlope> Shrunken { get; init; } = [];
    }
}
