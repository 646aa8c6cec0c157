using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace CointCluster.Tests;

/// <summary>The first release, some of whose defaults have been replaced by sounder methods that options turn off.</summary>
internal sealed partial class FirstRelease() : Release("353d854")
{
    public override string Command(string recorded) => recorded + recorded.Split(' ')[0] switch
    {
        "estimate" or "simulate" => " --resample dates --inference wald --lag-rule bic",
        "test" => " --resample dates --critical-values table",
        _ => "",
    };

    public override string Body(string recorded) => recorded switch
    {
        ['{', .. var fields] when fields.Contains("\"test\"", StringComparison.Ordinal) =>
            "{\"resample\": \"dates\", \"critical_values\": \"table\", " + fields,
        ['{', .. var fields] => "{\"resample\": \"dates\", \"inference\": \"wald\", \"lag_rule\": \"bic\", " + fields,
        _ => recorded,
    };

    public override JsonNode? WithoutChanges(JsonNode? answer)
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

    /// <summary>A refusal may name more units than it did, and give other advice.</summary>
    public override IEnumerable<string> Messages(string error) => error.Split('\n').Where(line => !IsReplaced(line))
        .Select(line => Reworded().Replace(AsToday(line), ""));

    /// <summary>Tables have been laid out anew since, and keep every figure.</summary>
    public override void HoldsAsText(string recorded, string now)
    {
        static IEnumerable<string> Figures(string text) => Figure().Matches(text).Select(figure => figure.Value);
        Assert.Empty(Figures(recorded).Except(Figures(now)));
    }

    /// <summary>CSV has gained rows of new kinds.</summary>
    public override string WithoutAddedRows(string csv) => string.Join('\n', csv.Split('\n').Where((line, row) => row == 0 || !AddedRow().IsMatch(line)));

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
