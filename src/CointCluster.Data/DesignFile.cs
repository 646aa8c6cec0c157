using System.Text.Json;
using CointCluster.Core.Simulation;
using CointCluster.Data.Formats;

namespace CointCluster.Data;

/// <summary>Reads a user's simulation design from JSON.</summary>
public static class DesignFile
{
    private static readonly string[] Fields = ["name", "slopes", "transition", "covariance", "burn_in", "leads", "lags"];

    /// <summary>
    /// Reads <c>slopes</c>, <c>transition</c> and <c>covariance</c>, and optionally <c>name</c>, <c>burn_in</c>, <c>leads</c> and <c>lags</c>.
    /// </summary>
    /// <exception cref="InvalidInputException">The file is not such a design; the message names the field.</exception>
    public static SimulationDesign Read(string path)
    {
        using var reader = new TextSource(Source.FromFile(path), null).Open();
        return Parse(path, reader.ReadToEnd());
    }

    internal static SimulationDesign Parse(string name, string json)
    {
        try
        {
            using var document = JsonDocument.Parse(
                json,
                new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, AllowDuplicateProperties = false });
            return Parse(document.RootElement);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw JsonTable.Invalid(name, error);
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException($"{name}: {error.Message}");
        }
    }

    private static SimulationDesign Parse(JsonElement root)
    {
        var advice = $"A design is a JSON object with the fields {string.Join(", ", Fields)}; the last three and the name are optional.";
        ModelOptions.Require(root.ValueKind == JsonValueKind.Object, advice);
        foreach (var field in root.EnumerateObject())
            ModelOptions.Require(Fields.Contains(field.Name), $"There is no field `{field.Name}`. {advice}");

        var spec = SimulationDesign.Autoregression(Rows(root, "slopes"), Rows(root, "transition"), Rows(root, "covariance")).Spec;
        return new SimulationDesign(spec with
        {
            Name = root.TryGetProperty("name", out var name) ? name.ToString() : spec.Name,
            BurnIn = Count(root, "burn_in") ?? DesignSpec.DefaultBurnIn,
            Leads = Count(root, "leads"),
            Lags = Count(root, "lags"),
        });
    }

    /// <summary>A list of rows, in which a bare number stands for a row of one.</summary>
    private static double[][] Rows(JsonElement root, string field)
    {
        ModelOptions.Require(
            root.TryGetProperty(field, out var rows) && rows.ValueKind == JsonValueKind.Array, $"The design needs `{field}`, as a list. Add it.");
        return [.. rows.EnumerateArray().Select((row, i) =>
        {
            JsonElement[] cells = row.ValueKind == JsonValueKind.Array ? [.. row.EnumerateArray()] : [row];
            return Array.ConvertAll(cells, cell => cell.ValueKind == JsonValueKind.Number && cell.TryGetDouble(out var value)
                ? value
                : throw new InvalidInputException($"Row {i + 1} of `{field}` holds {cell.GetRawText()}. Write plain numbers there."));
        })];
    }

    private static int? Count(JsonElement root, string field) =>
        !root.TryGetProperty(field, out var element) ? null
        : element.ValueKind == JsonValueKind.Number && element.TryGetDouble(out var count) && double.IsInteger(count) && count is >= 0 and <= Limits.Periods
            ? (int)count
        : throw new InvalidInputException($"`{field}` is {element.GetRawText()}. Give a whole number from 0 to {Limits.Periods:N0}.");
}
