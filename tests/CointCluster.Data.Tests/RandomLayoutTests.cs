using System.Text;
using CointCluster.Data.Formats;
using CointCluster.Data.Stored;
using CsCheck;
using Xunit.Abstractions;

namespace CointCluster.Data.Tests;

public class RandomLayoutTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_panel_in_any_layout_is_read_exactly_or_refused(bool namesVariables)
    {
        var (cases, refused) = (2 * FuzzTests.Rounds, 0);
        Gen.Int.ForAll(cases, seed =>
        {
            var layout = new RandomLayout(seed);
            try
            {
                var source = new Source("file", Encoding.UTF8.GetBytes(layout.Text));
                var data = BatchReader.Read([source], new(), namesVariables ? layout.Names : [], keepBlank: false).Observations;
                var read = from row in Enumerable.Range(0, data.Rows)
                           from variable in data.Variables
                           select KeyValuePair.Create((data.UnitAt(row), variable.Name, data.PeriodAt(row)), variable.Numbers?[row] ?? double.NaN);
                var written = layout.Values.Where(cell => layout.Units.Contains(cell.Key.Unit) && !double.IsNaN(cell.Value));
                Assert.True(written.ToHashSet().SetEquals(read.Where(cell => !double.IsNaN(cell.Value))), $"Misread:\n{layout.Text}");
            }
            catch (InvalidInputException error)
            {
                output.WriteLine($"Refused: {error.Message}\n{layout.Text}");
                refused++;
            }
        });
        Assert.InRange(refused, 0, cases / 100);
    }
}
