using System.Collections;
using System.Text.Json;
using CointCluster.Data.Formats;

namespace CointCluster.Data.Options;

/// <summary>What an option's value is in JSON. On the command line a list may be repeated, and a switch has no value.</summary>
[Flags]
internal enum ValueKinds
{
    Text = 1,
    Whole = 2,
    Real = 4,
    Switch = 8,
    List = 16,
    Structure = 32,
}

/// <summary>One option: <c>--leads-only</c> on the command line is <c>leads_only</c> in JSON. A name in capitals is positional.</summary>
internal sealed record OptionInfo(string Name, string Placeholder, string Help, ValueKinds Kinds, string[]? Choices = null)
{
    /// <summary>The placeholder of an option that takes several words after its name.</summary>
    public const string Files = "FILE...";

    public Topic Topic { get; init; }

    public bool IsPositional => Name[0] != '-';

    public string Field => Name.TrimStart('-').Replace('-', '_').ToLowerInvariant();
}

/// <summary>The values given for an option. Values that came as a JSON list are not split at commas.</summary>
internal sealed record Given(string[] Texts, bool Itemized = false);

/// <summary>Finds what was given for an option, by its name.</summary>
internal delegate Given? Arguments(string name);

/// <summary>The options of one command or request: the one description behind the command line, JSON bodies and OpenAPI.</summary>
internal sealed class OptionSet : IEnumerable<OptionInfo>
{
    private readonly List<OptionInfo> _options = [];

    /// <summary>A JSON object's fields, whose texts are all valid.</summary>
    public static OrderedDictionary<string, Given?> ReadFields(ReadOnlyMemory<byte> json, string name)
    {
        static string Text(JsonElement value) => value.ValueKind == JsonValueKind.String ? value.GetString() ?? "" : value.GetRawText();
        try
        {
            using var document = JsonDocument.Parse(
                json.Span is [0xEF, 0xBB, 0xBF, ..] ? json[3..] : json, new JsonDocumentOptions { AllowDuplicateProperties = false });
            ModelOptions.Require(
                document.RootElement.ValueKind == JsonValueKind.Object, $$"""{{name}} is not a JSON object. Write it like {"model": "y ~ x"}.""");
            return new(document.RootElement.EnumerateObject().Select(field => KeyValuePair.Create(field.Name, field.Value.ValueKind switch
            {
                JsonValueKind.Null => null,
                JsonValueKind.Array => new Given([.. field.Value.EnumerateArray().Select(Text)], Itemized: true),
                _ => new Given([Text(field.Value)]),
            })));
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw JsonTable.Invalid(name, error);
        }
    }

    public void Add(OptionInfo option) => _options.Add(option);

    /// <summary>Changes the description of an option that has been added.</summary>
    public void Amend(string name, Func<OptionInfo, OptionInfo> change)
    {
        var place = _options.FindLastIndex(option => option.Name == name);
        _options[place] = change(_options[place]);
    }

    /// <summary>Matches fields to options. An unknown one is refused, since ignoring it would give a result that was not asked for.</summary>
    public Arguments Bind(IReadOnlyDictionary<string, Given?> fields)
    {
        Dictionary<string, Given?> given = [];
        foreach (var (field, value) in fields)
        {
            var option = _options.Find(known => known.Field == field) ?? throw new InvalidInputException(
                $"There is no field `{Tables.Cell.Excerpt(field)}`. Use {string.Join(", ", _options.Select(known => known.Field))}.");
            ModelOptions.Require(
                value is not ({ Itemized: true } or { Texts.Length: > 1 }) || option.Kinds.HasFlag(ValueKinds.List),
                $"`{field}` cannot be a list. Give one value.");
            given[option.Name] = value;
        }

        return given.GetValueOrDefault;
    }

    public IEnumerator<OptionInfo> GetEnumerator() => _options.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
