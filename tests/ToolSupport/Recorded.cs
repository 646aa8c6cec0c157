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

    /// <summary>The warnings of `checks` replaced the first release's list of units without cointegration. Takes both kinds out of an answer.</summary>
    public static JsonNode? WithoutChecks(JsonNode? answer)
    {
        if (answer is JsonObject fields && fields["warnings"] is JsonArray warnings)
            warnings.RemoveAll(warning => IsCheck((string)warning!));
        foreach (var part in answer switch { JsonObject all => all.Select(field => field.Value), JsonArray items => items, _ => [] })
            WithoutChecks(part);
        return answer;
    }

    public static bool IsCheck(string warning) => CheckWarning().IsMatch(warning);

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
               where !line.Contains(",mean,", StringComparison.Ordinal) && !line.Contains(",check,", StringComparison.Ordinal) || line == text.Split('\n')[0]
               select new JsonArray([.. line.Split(',').Take(width).Select(Cell)]),
        ];
        Holds(Rows(recorded), Rows(now), place);
    }

    private static bool IsNear(double recorded, double now) => Math.Abs(recorded - now) <= Tolerance * Math.Max(Math.Abs(recorded), 1e-3);

    [GeneratedRegex("There is no (clear )?sign of cointegration|looks stationary|The slopes (may )?differ between units")]
    private static partial Regex CheckWarning();

    [GeneratedRegex(@"[0-9]+(\.[0-9]+)?")]
    private static partial Regex Figure();
}
