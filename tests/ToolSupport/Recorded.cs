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

    /// <summary>A table for reading may gain rows, columns and notes, and keeps every word and figure in its order.</summary>
    public static void HoldsAsText(string recorded, string now)
    {
        var today = new Queue<string>(Word().Matches(now).Select(word => word.Value));
        foreach (var line in recorded.Split('\n'))
        {
            foreach (var word in Word().Matches(line).Select(word => word.Value))
            {
                while (today.TryPeek(out var next) && next != word)
                    today.Dequeue();
                Assert.True(today.TryDequeue(out _), $"The output has lost `{word}` of the line\n{line}\nIt is now\n{now}");
            }
        }
    }

    /// <summary>CSV keeps every row and cell, and may gain columns on the right.</summary>
    public static void HoldsAsCsv(string recorded, string now, string place)
    {
        static JsonNode? Cell(string text) => double.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : text;
        var width = recorded.Split('\n')[0].Split(',').Length;
        JsonArray Rows(string text) => [.. from line in text.Split('\n') select new JsonArray([.. Separator().Split(line).Take(width).Select(Cell)])];
        Holds(Rows(recorded), Rows(now), place);
    }

    private static bool IsNear(double recorded, double now) => Math.Abs(recorded - now) <= Tolerance * Math.Max(Math.Abs(recorded), 1e-3);

    [GeneratedRegex(@"-?[0-9]+(\.[0-9]+)?|\p{L}+")]
    private static partial Regex Word();

    /// <summary>A comma outside quotes.</summary>
    [GeneratedRegex(""",(?=([^"]*"[^"]*")*[^"]*$)""", RegexOptions.ExplicitCapture)]
    private static partial Regex Separator();
}
