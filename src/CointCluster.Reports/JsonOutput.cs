using System.Buffers;
using System.Collections;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace CointCluster.Reports;

/// <summary>Writes records as JSON, by their <see cref="Field"/>s, in the frame that every answer has.</summary>
internal static class JsonOutput
{
    private const int Schema = 1;

    public static void Write(TextWriter output, Action<Utf8JsonWriter> fields) => output.Write(Encoding.UTF8.GetString(Encode(fields, indented: true).Span));

    /// <summary>Writes results as an array of documents.</summary>
    public static void WriteEach(TextWriter output, IEnumerable<Result> results) =>
        output.Write(Encoding.UTF8.GetString(Bytes(json => json.Value(results), indented: true).Span));

    /// <summary>A whole document, ending in a line break.</summary>
    public static ReadOnlyMemory<byte> Encode(Action<Utf8JsonWriter> fields, bool indented) => Bytes(json => json.Document(fields), indented);

    /// <summary>Writes all fields of a record into the open object.</summary>
    public static void Fields(this Utf8JsonWriter json, object record)
    {
        foreach (var field in Field.Of(record.GetType()))
        {
            if (field.Read(record) is var value && (value is not null || !field.IsOptional))
                json.Named(field.Name, value);
        }
    }

    /// <summary>Writes one field of any type into the open object.</summary>
    public static void Named(this Utf8JsonWriter json, string name, object? value)
    {
        json.WritePropertyName(name);
        json.Value(value);
    }

    /// <summary>Writes a list of objects, whose fields the caller writes.</summary>
    public static void List<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<Utf8JsonWriter, T> fields)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            fields(json, item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void Document(this Utf8JsonWriter json, Action<Utf8JsonWriter> fields)
    {
        json.WriteStartObject();
        json.WriteNumber("schema", Schema);
        fields(json);
        json.WriteEndObject();
    }

    private static void Value(this Utf8JsonWriter json, object? value)
    {
        switch (value)
        {
            case double number when double.IsFinite(number):
                json.WriteNumberValue(number);
                break;
            case null or double:
                json.WriteNullValue();
                break;
            case string text:
                json.WriteStringValue(text);
                break;
            case int or long:
                json.WriteNumberValue(Convert.ToInt64(value, null));
                break;
            case bool truth:
                json.WriteBooleanValue(truth);
                break;
            case Enum choice:
                json.WriteStringValue(choice.Name());
                break;
            case OrderedDictionary<string, object?> settings:
                json.WriteStartObject();
                foreach (var (name, setting) in settings)
                    json.Named(name, setting);
                json.WriteEndObject();
                break;
            case IEnumerable items:
                json.WriteStartArray();
                foreach (var item in items)
                    json.Value(item);
                json.WriteEndArray();
                break;
            case Result result:
                json.Document(fields => fields.Fields(result));
                break;
            default:
                json.WriteStartObject();
                json.Fields(value);
                json.WriteEndObject();
                break;
        }
    }

    private static ReadOnlyMemory<byte> Bytes(Action<Utf8JsonWriter> write, bool indented)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(
            buffer, new JsonWriterOptions { Indented = indented, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
            write(json);
        buffer.Write("\n"u8);
        return buffer.WrittenMemory;
    }
}
