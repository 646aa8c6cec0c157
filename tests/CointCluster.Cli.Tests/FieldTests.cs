using System.Text;
using CointCluster.Contracts;
using CointCluster.Reports;

namespace CointCluster.Cli.Tests;

/// <summary>A record's properties are its fields in every format, and those that no release has come last.</summary>
public class FieldTests
{
    private static readonly Grown Example = new(0.5, Support.Doubtful, [new Spread("x", 1.5, double.PositiveInfinity, null)], [1, 2]);

    [Fact]
    public void A_new_property_follows_the_released_ones_wherever_it_is_declared()
    {
        var fields = new Layout(typeof(Spread), "ci_high term").Arrange();

        Assert.Equal(["ci_high", "term", "estimate", "unit"], fields.Select(field => field.Name));
        Assert.Equal([false, false, true, true], fields.Select(field => field.IsAdded));
    }

    [Fact]
    public void A_released_field_cannot_be_lost() =>
        Assert.Contains("lost ci_low", Assert.Throws<InvalidOperationException>(new Layout(typeof(Spread), "term ci_low").Arrange).Message);

    [Fact]
    public void Json_has_every_property_in_snake_case() => Assert.Equal(
        """{"schema":1,"r_hat":0.5,"evidence":"doubtful","spread":[{"term":"x","estimate":1.5,"ci_high":null,"unit":null}],"draws":[1,2]}""" + "\n",
        Encoding.UTF8.GetString(JsonOutput.Encode(json => json.Fields(Example), indented: false).Span));

    [Fact]
    public void Csv_gains_rows_below_and_columns_on_the_right()
    {
        using var csv = new StringWriter();
        new CsvTable(["term", "kind", "estimate"]).AddRow(("kind", "slope"), ("estimate", 2.0)).AddNewFields(Example).Write(csv);

        Assert.Equal("term,kind,estimate,message,ci_high,unit\n,slope,2,,,\n,r_hat,0.5,,,\n,evidence,,doubtful,,\nx,spread,1.5,,,\n", csv.ToString());
    }

    [Fact]
    public void A_page_shows_rows_under_their_fields_names()
    {
        using var text = new StringWriter();
        new TextPage(text).Table($"Spread", Example.Spread);

        Assert.Matches(@"Spread\s+term +estimate +ci_high\s[─\s]*x +1\.5000 +inf", text.ToString());
    }

    [Fact]
    public void A_new_table_counts_towards_the_size_of_a_message()
    {
        var large = Example with { Spread = [.. Enumerable.Repeat(Example.Spread[0], 1_000)] };

        Assert.Equal(3, RecordSize.Items(Example, limit: 100));
        Assert.Equal(1_002, RecordSize.Items(large, limit: 2_000));
        Assert.Equal(101, RecordSize.Items(large, limit: 100));
    }

    private sealed record Spread(string Term, double Estimate, double CiHigh, string? Unit);

    private sealed record Grown(double RHat, Support Evidence, IReadOnlyList<Spread> Spread, IReadOnlyList<double> Draws);
}
