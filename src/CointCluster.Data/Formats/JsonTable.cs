using System.Text;
using System.Text.Json;
using CointCluster.Data.Tables;

namespace CointCluster.Data.Formats;

/// <summary>JSON records: a list of flat objects, or one object to a line.</summary>
internal sealed class JsonTable(string name)
{
    private readonly OrderedDictionary<string, (List<double> Numbers, List<string?> Texts)> _columns = [];
    private readonly TextPool _pool = new();
    private int _rows;

    public static bool Recognizes(TextSource text)
    {
        using var reader = text.Open();
        var head = new char[256];
        return string.Concat(head.Take(reader.ReadBlock(head)).Where(c => !char.IsWhiteSpace(c))) is ['{', ..] or ['['] or ['[', '{' or ']' or '[', ..];
    }

    public static MemoryTable Read(TextSource text)
    {
        var table = new JsonTable(text.Name);
        var json = new Utf8JsonReader(
            text.AsUtf8(), new JsonReaderOptions { AllowMultipleValues = true, AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        try
        {
            while (json.Read())
            {
                if (json.TokenType == JsonTokenType.StartObject)
                    table.ReadRecord(ref json);
                else if (json.CurrentDepth > 0 || json.TokenType is not (JsonTokenType.StartArray or JsonTokenType.EndArray))
                    throw table.Fault("this is not an object");
            }
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw Invalid(text.Name, error);
        }

        ModelOptions.Require(table._columns.Count > 0, $"{text.Name} holds no records. Give one object for each unit and period.");
        return new MemoryTable(
            text.Name,
            [.. table._columns.Select(column => table.Finish(column.Key, column.Value.Numbers, column.Value.Texts))],
            table._rows)
        { Format = "JSON" };
    }

    public static InvalidInputException Invalid(string name, Exception error) => new(
        $"{(error is JsonException { LineNumber: { } line } ? $"{name}, line {line + 1}" : name)}: this is not valid JSON " +
        $"({error.Message.Split(" LineNumber")[0].TrimEnd('.')}). Mend it there.");

    private static void Pad<T>(List<T> cells, int rows, T blank) => cells.AddRange(Enumerable.Repeat(blank, rows - cells.Count));

    private Column Finish(string field, List<double> numbers, List<string?> texts)
    {
        Pad(numbers, _rows, double.NaN);
        if (texts.Count > 0)
            Pad(texts, _rows, null);
        return new Column(field, [.. numbers], texts.Count > 0 ? [.. texts] : null);
    }

    private void ReadRecord(ref Utf8JsonReader json)
    {
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            var field = (json.GetString() ?? "").Trim();
            if (!_columns.TryGetValue(field, out var column))
                _columns[field] = column = ([], []);
            if (column.Numbers.Count > _rows)
                throw Fault($"the field '{Cell.Excerpt(field)}' is given twice");

            // Sparse records could otherwise claim far more memory than their text takes.
            if ((_rows + 1L) * _columns.Count is var cells && cells > (1 << 20) + json.BytesConsumed)
                throw Fault("the records have too few fields in common");
            json.Read();
            var (number, text) = json.TokenType switch
            {
                JsonTokenType.Number when json.TryGetDouble(out var value) && Math.Abs(value) < 1L << 53 => (value, null),

                // As text, a long identifier keeps all its digits.
                JsonTokenType.Number => (double.NaN, Encoding.UTF8.GetString(json.ValueSpan)),
                JsonTokenType.String => (double.NaN, _pool.Get(json.GetString())),
                JsonTokenType.True or JsonTokenType.False => (json.GetBoolean() ? 1 : 0, null),
                JsonTokenType.Null => (double.NaN, (string?)null),
                _ => throw Fault($"the field '{Cell.Excerpt(field)}' holds a list or an object"),
            };
            Pad(column.Numbers, _rows, double.NaN);
            column.Numbers.Add(number);
            if (text is not null)
            {
                Pad(column.Texts, _rows, null);
                column.Texts.Add(text);
            }
        }

        _rows++;
    }

    private InvalidInputException Fault(string what) =>
        new($$"""{{name}}, row {{_rows + 1}}: {{what}}. Write a list of records such as [{"unit": "A", "time": 1990, "y": 1.5}].""");
}
