using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace CointCluster.Tests;

/// <summary>Compares today's answers with those that tests/releases/record.py took from a release.</summary>
internal static partial class Recorded
{
    /// <summary>Last digits differ between operating systems, and with the order of a sum.</summary>
    private const double Tolerance = 1e-9;

    public static List<JsonNode> Read(params string[] path) =>
        [.. File.ReadLines(Path.Combine([Repository.Root, "tests", "data", .. path])).Select(line => JsonNode.Parse(line)!)];

    /// <summary>A later release may add fields, and nothing else.</summary>
    /// <param name="recorded">The release's answer.</param>
    /// <param name="now">Today's.</param>
    /// <param name="place">Where they are from, for the message.</param>
    /// <param name="varying">Fields that must be there, but differ from run to run.</param>
    public static void Holds(JsonNode? recorded, JsonNode? now, string place, params string[] varying)
    {
        if (recorded is JsonObject fields && now is JsonObject today)
        {
            foreach (var (name, value) in fields)
            {
                Assert.True(today.ContainsKey(name), $"{place} has lost the field {name}");
                if (!varying.Contains(name))
                    Holds(value, today[name], $"{place} {name}", varying);
            }
        }
        else if (recorded is JsonArray items && items.Count == (now as JsonArray)?.Count)
        {
            for (var i = 0; i < items.Count; i++)
                Holds(items[i], now![i], $"{place} {i}", varying);
        }
        else
        {
            var numbers = recorded?.GetValueKind() == JsonValueKind.Number && now?.GetValueKind() == JsonValueKind.Number;
            Assert.True(numbers ? IsNear((double)recorded!, (double)now!) : JsonNode.DeepEquals(recorded, now), $"{place} was {recorded}, and is {now}");
        }
    }

    /// <summary>Takes out of an answer, the release's or today's, what was corrected or added since.</summary>
    public static JsonNode? WithoutChanges(JsonNode? answer)
    {
        if (answer is JsonObject fields)
        {
            if (fields["warnings"] is JsonArray warnings)
                fields["warnings"] = new JsonArray([.. warnings.GetValues<string>().Where(warning => !IsReplaced(warning)).Select(JsonNode (w) => AsToday(w))]);
            if (fields.ContainsKey("test") && fields["tests"] is JsonArray tests)
                WithoutChanges(tests, fields);
        }

        foreach (var part in answer switch { JsonObject all => all.Select(field => field.Value), JsonArray items => items, _ => [] })
            WithoutChanges(part);
        return answer;
    }

    /// <summary>The lines of standard error. A refusal may name more units than it did, and give other advice.</summary>
    public static IEnumerable<string> Messages(string error) => error.Split('\n').Where(line => !IsReplaced(line))
        .Select(line => Reworded().Replace(AsToday(line), ""));

    /// <summary>A table for reading may gain rows and notes, and keeps every figure.</summary>
    public static void HoldsAsText(string recorded, string now)
    {
        static IEnumerable<string> Figures(string text) => Figure().Matches(text).Select(figure => figure.Value);
        Assert.Empty(Figures(recorded).Except(Figures(now)));
    }

    /// <summary>The same for CSV without quoted commas, to which columns may be added on the right, and rows of new kinds.</summary>
    public static void HoldsAsCsv(string recorded, string now, string place)
    {
        static JsonNode? Cell(string text) => double.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : text;
        var width = recorded.Split('\n')[0].Split(',').Length;
        JsonArray Rows(string text) =>
        [
            .. from line in text.Split('\n')
               where !AddedRow().IsMatch(line) || line == text.Split('\n')[0]
               select new JsonArray([.. line.Split(',').Take(width).Select(Cell)]),
        ];
        Holds(Rows(recorded), Rows(now), place);
    }

    /// <summary>The first release's `phillips-sul` depended on the units' order, its `kao` gave no lags, and its tests of the rank took no draws.</summary>
    private static void WithoutChanges(JsonArray tests, JsonObject result)
    {
        tests.RemoveAll(test => test!.Text("name") is "phillips-sul" or "levin-lin-chu" or "hadri" or "fisher-trace" or "fisher-max-eigen");
        tests.FirstOrDefault(test => test!.Text("name") == "kao")?.AsObject().Remove("lags");
        if (result.Text("test") == "rank")
            result["settings"]!.AsObject().Remove("bootstrap");
    }

    /// <summary>The warnings of `checks` replaced the first release's list of units without cointegration, and more tests have a bootstrap.</summary>
    /// <remarks>One line on the balance replaced several.</remarks>
    private static bool IsReplaced(string warning) => ReplacedWarning().IsMatch(warning);

    /// <summary>Johansen's method has gained wild draws, and the warning that names it says so.</summary>
    private static string AsToday(string warning) => warning.Replace(
        "and neither `johansen` nor the 2SLS methods", "but not the 2SLS methods, nor `johansen` under `--resample dates`", StringComparison.Ordinal);

    private static bool IsNear(double recorded, double now) => Math.Abs(recorded - now) <= Tolerance * Math.Max(Math.Abs(recorded), 1e-3);

    [GeneratedRegex(
        "There is no (clear )?sign of cointegration|looks stationary|The slopes (may )?differ between units|`--bootstrap` was ignored.*panel|" +
        "The data are not balanced. The sample is|Left out periods? .*, because|`--balance auto` keeps")]
    private static partial Regex ReplacedWarning();

    [GeneratedRegex("(?<=has no variation of its own in ).*|(?<=periods remain.*and the data hold [0-9]+.) Use .*")]
    private static partial Regex Reworded();

    [GeneratedRegex(",(mean|check|group_t),")]
    private static partial Regex AddedRow();

    [GeneratedRegex(@"[0-9]+(\.[0-9]+)?")]
    private static partial Regex Figure();
}
