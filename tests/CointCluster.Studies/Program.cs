using System.CommandLine;

namespace CointCluster.Studies;

/// <summary>Runs the long simulations behind the manual's tables.</summary>
internal static class Program
{
    private const int BadUsage = 2;

    public static Study[] Studies =>
    [
        SlopeStudy.Study, EstimatorStudy.Study, UnbalancedStudy.Study, PanelTestStudy.Study, BreakStudy.Study, AnalysisStudy.Study,
        WaldStudy.Study, LargePanelStudy.Study, PaperStudies.MarkOgakiSul, PaperStudies.ParkOgaki, PaperStudies.HsiaoWang,
        SamplerStudy.Study, TwinStudy.Study, RealDataStudy.Study,
    ];

    /// <summary>Prints the chosen tables, and gives 1 if a figure left its bounds.</summary>
    public static int Run(string[] args, IReadOnlyList<Study> studies, TextWriter output, TextWriter error)
    {
        var names = new Argument<string[]>("STUDY") { Description = "The studies to run.", Arity = ArgumentArity.OneOrMore };
        names.AcceptOnlyFromAmong([.. studies.Select(study => study.Name), "all"]);
        var rows = new Option<string>("--rows") { Description = "Only the rows whose label holds this text.", DefaultValueFactory = _ => "" };
        var samples = new Option<int?>("--samples") { Description = "Samples for each row, in place of the table's own. The bounds stay." };
        samples.Validators.Add(given =>
        {
            if (!int.TryParse(given.Tokens[0].Value, out var count) || count < 1)
                given.AddError("`--samples` takes a whole number from 1 up.");
        });

        var command = new RootCommand("Prints the manual's simulated tables. The exit code is 1 if a figure leaves its bounds.") { names, rows, samples };
        command.SetAction(parsed =>
        {
            var chosen = parsed.GetRequiredValue(names);
            var tables = (from study in studies
                          where chosen.Contains(study.Name) || chosen.Contains("all")
                          from table in study.Tables
                          select table.Narrowed(parsed.GetRequiredValue(rows), parsed.GetValue(samples))).ToList();
            return Print(tables.FindAll(table => table.Rows.Count > 0), output, error);
        });
        command.Subcommands.Add(NullTableCommand());
        var parsed = command.Parse(args);
        var code = parsed.Invoke(new InvocationConfiguration { Output = output, Error = error, EnableDefaultExceptionHandler = false });
        return parsed.Errors.Count > 0 ? BadUsage : code;
    }

    private static int Main(string[] args) => Run(args, Studies, Console.Out, Console.Error);

    private static Command NullTableCommand()
    {
        var path = new Argument<string>("FILE") { Description = "Where to write the table." };
        var command = new Command("null-table", "Simulates the table of critical values that Core embeds.") { path };
        command.SetAction(parsed => NullTableGenerator.Write(parsed.GetRequiredValue(path)));
        return command;
    }

    private static int Print(List<Table> tables, TextWriter output, TextWriter error)
    {
        if (tables.Count == 0)
        {
            error.WriteLine("No row's label holds the text of `--rows`. Give a part of a row's first cell.");
            return BadUsage;
        }

        var misses = tables.SelectMany(table => table.Print(output)).ToList();
        misses.ForEach(error.WriteLine);
        return misses.Count == 0 ? 0 : 1;
    }
}
