using System.Text.Json;
using CointCluster.Data.Shaping;
using CointCluster.Data.Stored;
using CointCluster.Data.Tables;
using CsCheck;

namespace CointCluster.Data.Tests;

public class StoredPanelTests
{
    private static readonly string[] Variables = ["y", "x", "other"];

    private static readonly Func<int, string>[] Calendars =
    [
        t => $"{1990 + t}", t => $"{1900 + (5 * t)}", t => $"{2000 + (t / 4)}Q{1 + (t % 4)}",
        t => $"{new DateOnly(2024, 1, 1).AddDays((t / 5 * 7) + (t % 5)):O}", t => $"{new DateOnly(2024, 1, 1).AddMonths(t):O}",
    ];

    /// <summary>Some of six units get a run of periods in some variables: values, or withdrawals.</summary>
    private static readonly Gen<Change[]> Changes =
        Gen.Select(Gen.Int[1, 63], Gen.Int[0, 30], Gen.Int[1, 30], Gen.Int[1, 7], Gen.Int[0, 3], (units, first, length, variables, kind) =>
            new Change(units, first, kind == 0 ? 1 + (length / 8) : length, variables, Withdraws: kind == 0)).Array[1, 7];

    [Fact]
    public void Each_cell_has_its_latest_value_and_earlier_versions_keep_theirs() => Changes.ForAll(200, changes =>
    {
        var keys = new PanelKeys(PanelOutline.Empty);
        var units = StoredUnits.Empty;
        Dictionary<string, double> cells = [];
        List<(PanelOutline Outline, StoredUnits Units, Dictionary<string, double> Cells)> versions = [];
        foreach (var (number, change) in changes.Index())
        {
            var batch = change.Batch(Calendars[0], number);
            foreach (var (cell, value) in Cells(batch))
                cells[cell] = value;
            units = units.With(Apply(keys, batch, change.Withdraws));
            versions.Add((keys.Outline, units, cells.Where(cell => !double.IsNaN(cell.Value)).ToDictionary()));
        }

        foreach (var (outline, held, expected) in versions)
        {
            var rows = StoredRows.Export(outline, [held], outline.VariablesFor(null));
            Assert.Equal(expected, Cells(rows).Where(cell => !double.IsNaN(cell.Value)).ToDictionary());
        }
    });

    [Fact]
    public void A_copy_leaves_out_a_unit_whose_values_are_all_withdrawn()
    {
        var keys = new PanelKeys(PanelOutline.Empty);
        var units = StoredUnits.Empty.With(Apply(keys, new Change(3, 0, 5, 3, false).Batch(Calendars[0], 0), withdraws: false));
        units = units.With(Apply(keys, new Change(1, 0, 5, 3, true).Batch(Calendars[0], 1), withdraws: true));
        Assert.Equal([1], StoredUnits.Empty.With(units.Cells([0])).Units);
    }

    [Fact]
    public void A_model_reads_its_copy_of_the_blocks_as_it_would_read_their_rows()
    {
        string[] formulas = ["y ~ x", "Y ~ lag(x, 2)", "lag(y, 1) ~ lag(x, 1)", "lead(y, 1) ~ diff(x)", "y ~ log(x)", "y ~ x + t", "y ~ absent"];
        var estimated = 0;
        Gen.Select(Changes, Expect.AnyOf(Calendars), Expect.AnyOf(formulas), Expect.AnyOf(Enum.GetValues<Balance>()), Gen.Int[0, 5]).ForAll(1_000, drawn =>
        {
            var (changes, calendar, formula, balance, choice) = drawn;
            var options = new DataOptions
            {
                Balance = balance,
                From = choice == 0 ? calendar(4) : null,
                To = choice == 1 ? calendar(25) : null,
                ExcludeUnits = choice == 2 ? ["2"] : [],
            };
            var keys = new PanelKeys(PanelOutline.Empty);
            StoredUnits[] blocks = [StoredUnits.Empty, StoredUnits.Empty];
            foreach (var (number, change) in changes.Prepend(new Change(15, 3, 24, 3, false)).Index())
            {
                var parts = Apply(keys, change.Batch(calendar, number), change.Withdraws).Split(2, unit => unit % 2);
                blocks = [.. blocks.Zip(parts, (block, part) => block.With(part))];
            }

            var outline = keys.Outline;
            var variables = outline.VariablesFor(Formulas.FormulaParser.Parse(formula, options).Columns);
            var surveys = Array.ConvertAll(blocks, block => BlockSurvey.Of(block, variables, outline.Periods.Length));
            var copies = Array.ConvertAll(blocks, block => StoredUnits.Empty.With(block.Cells(variables)));
            var expected = Outcome(() => StoredRows.Export(outline, blocks, variables).For("It", formula, options));
            Assert.Equal(expected, Outcome(() => new StoredSource(outline, surveys, formula, options, () => copies).Assembler("It")));
            estimated += expected[0] == '{' ? 1 : 0;
        });
        Assert.InRange(estimated, 400, 900);
    }

    private static string Outcome(Func<PanelAssembler> assembler)
    {
        try
        {
            var (panel, awaited) = assembler().AssembleComplete(patience: 2, new PanelUse(_ => []));
            var values = from unit in panel.Units from variable in panel.Variables select string.Join(' ', panel.Series(unit, variable));
            return JsonSerializer.Serialize(new { panel.Header, awaited, values });
        }
        catch (InvalidInputException refusal)
        {
            return refusal.Message;
        }
    }

    private static CellRuns Apply(PanelKeys keys, Observations batch, bool withdraws)
    {
        var cells = new CellRuns.Writer();
        keys.Apply(batch, withdraws, cells);
        return cells.Finish();
    }

    private static IEnumerable<KeyValuePair<string, double>> Cells(Observations rows) =>
        from variable in rows.Variables
        from row in Enumerable.Range(0, rows.Rows)
        select KeyValuePair.Create($"{rows.UnitAt(row)} {rows.PeriodAt(row)} {variable.Name}", variable.Numbers![row]);

    private sealed record Change(int Units, int First, int Length, int Variables, bool Withdraws)
    {
        public Observations Batch(Func<int, string> label, int number)
        {
            var units = Enumerable.Range(0, 6).Where(unit => (Units >> unit & 1) == 1);
            var rows = (from unit in units from t in Enumerable.Range(First, Length) select (unit, t)).ToArray();
            Column Values(string name, int j) =>
                new(name, Array.ConvertAll(rows, row => Withdraws ? double.NaN : 0.999 + Math.Sin((row.unit * 100) + row.t + (j * 0.3) + (number * 0.01))));
            return new Observations(
                new Column("unit", null, Array.ConvertAll(rows, row => $"{2 << row.unit}")),
                new Column("t", null, Array.ConvertAll(rows, row => label(row.t))),
                [.. StoredPanelTests.Variables.Select(Values).Where((_, j) => (Variables >> j & 1) == 1)]);
        }
    }
}
