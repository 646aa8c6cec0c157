using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace CointCluster.Reports;

/// <summary>The frame of every JSON result, and the fields that results share.</summary>
internal static class JsonOutput
{
    private const int Schema = 1;

    public static void Write(TextWriter output, Action<Utf8JsonWriter> fields) => output.Write(Encoding.UTF8.GetString(Encode(fields, indented: true).Span));

    /// <summary>An array of documents.</summary>
    public static void WriteEach<T>(TextWriter output, IEnumerable<T> items, Action<Utf8JsonWriter, T> fields) => output.Write(Encoding.UTF8.GetString(Bytes(
        json =>
        {
            json.WriteStartArray();
            foreach (var item in items)
                json.Document(_ => fields(json, item));
            json.WriteEndArray();
        },
        indented: true).Span));

    /// <summary>A whole document, ending in a line break.</summary>
    public static ReadOnlyMemory<byte> Encode(Action<Utf8JsonWriter> fields, bool indented) => Bytes(json => json.Document(fields), indented);

    public static void Document(this Utf8JsonWriter json, Action<Utf8JsonWriter> fields)
    {
        json.WriteStartObject();
        json.WriteNumber("schema", Schema);
        fields(json);
        json.WriteEndObject();
    }

    public static void Number(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } number && double.IsFinite(number))
            json.WriteNumber(name, number);
        else
            json.WriteNull(name);
    }

    public static void Strings(this Utf8JsonWriter json, string name, IEnumerable<string> values)
    {
        json.WriteStartArray(name);
        foreach (var value in values)
            json.WriteStringValue(value);
        json.WriteEndArray();
    }

    public static void Numbers(this Utf8JsonWriter json, string name, IEnumerable<double>? values)
    {
        if (values is null)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartArray(name);
        foreach (var value in values)
            json.WriteNumberValue(value);
        json.WriteEndArray();
    }

    /// <summary>Lists of lists of numbers, to any depth.</summary>
    public static void Nested(this Utf8JsonWriter json, string? name, System.Collections.IEnumerable values)
    {
        if (name is not null)
            json.WritePropertyName(name);
        json.WriteStartArray();
        foreach (var value in values)
        {
            if (value is System.Collections.IEnumerable inner)
                json.Nested(null, inner);
            else if (value is double number && double.IsFinite(number))
                json.WriteNumberValue(number);
            else
                json.WriteNullValue();
        }

        json.WriteEndArray();
    }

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

    /// <summary>A list of objects with the given columns as fields.</summary>
    public static void Rows<T>(this Utf8JsonWriter json, string name, IEnumerable<T> rows, Columns<T> columns) =>
        json.List(name, rows, (_, row) => json.Row(row, columns));

    public static void Row<T>(this Utf8JsonWriter json, T row, Columns<T> columns)
    {
        foreach (var (field, text) in columns.Texts)
            json.WriteString(field, text(row));
        foreach (var (field, number) in columns.Numbers)
            json.Number(field, number(row));
    }

    public static void CountOrAuto(this Utf8JsonWriter json, string name, int? count)
    {
        if (count == ModelOptions.Auto)
            json.WriteString(name, "auto");
        else
            json.Number(name, count);
    }

    public static void Sample(this Utf8JsonWriter json, EstimationSample sample)
    {
        json.WriteStartObject("sample");
        json.WriteNumber("units", sample.Units);
        json.WriteNumber("periods", sample.Periods);
        json.WriteString("first", sample.First);
        json.WriteString("last", sample.Last);
        json.Strings("dropped_units", sample.Origin.DroppedUnits);
        json.WriteNumber("observations", sample.Observations);
        json.Number("available", sample.Origin.Available);
        json.Rows("spans", sample.Spans, Columns.Span);
        json.WriteEndObject();
    }

    public static void Checks(this Utf8JsonWriter json, IEnumerable<ModelCheck> checks) => json.List("checks", checks, (_, check) =>
    {
        json.Row(check, Columns.Check);
        json.WriteBoolean("passed", check.Passed);
        json.WriteBoolean("bootstrap", check.Bootstrap);
        json.Strings("units", check.Units);
    });

    /// <summary>The options that gave these dummies.</summary>
    public static void Dummies(this Utf8JsonWriter json, IEnumerable<string> names, bool seasonal, bool timeEffects)
    {
        json.Strings("deterministic", PanelTerms.Given(names, seasonal, timeEffects));
        json.WriteBoolean("seasonal", seasonal);
    }

    /// <summary>The data options, as fields of the settings.</summary>
    public static void Origin(this Utf8JsonWriter json, PanelOrigin origin)
    {
        json.WriteString("unit", origin.UnitColumn);
        json.WriteString("time", origin.TimeColumn);
        json.Strings("units", origin.Units);
        json.Strings("exclude_units", origin.ExcludedUnits);
        json.WriteString("from", origin.From);
        json.WriteString("to", origin.To);
        json.Strings("where", origin.Where);
        json.WriteString("balance", origin.StrictBalance ? "strict" : origin.Unbalanced ? "all" : "auto");
        json.WriteString("decimal", origin.DecimalMark);
        foreach (var name in (string[])["sheet", "header_rows", "range", "indicator", "frequency", "encoding"])
            json.WriteString(name, origin.FileOptions.GetValueOrDefault(name));
        foreach (var name in (string[])["layout", "dates"])
            json.WriteString(name, origin.FileOptions.GetValueOrDefault(name, "auto"));
        json.WriteBoolean("aggregates", origin.FileOptions.ContainsKey("aggregates"));
    }

    /// <summary>Once the choices are resolved, one that is still automatic had no part in the result.</summary>
    public static void Model(this Utf8JsonWriter json, ModelOptions options, bool resolved)
    {
        json.CountOrAuto("leads", options.Leads);
        json.CountOrAuto("lags", options.Lags);
        json.WriteBoolean("leads_only", options.LeadsOnly);
        json.WriteString("trend", options.Trend.Name());
        json.WriteBoolean("time_effects", options.TimeEffects);
        json.WriteBoolean("common_trends", options.CommonTrends);
        json.Numbers("ardl", options.Ardl?.Select(order => (double)order).ToList());
        json.Number("mean_lags", options.MeanLags);
        json.WriteString("controls", resolved && options.Controls == default ? null : options.Controls.Name());
        json.WriteBoolean("one_step", options.OneStep);
        json.WriteString("lrv", resolved && options.LongRun == default ? null : options.LongRun.Name());
        json.Number("ar_order", options.ArOrder);
        json.Number("factors", options.Factors);
        json.WriteString("kernel", options.Kernel?.Name());
        json.Number("bandwidth", options.Bandwidth);
        json.WriteNumber("prewhiten", options.Prewhiten);
        json.WriteBoolean("drift", options.Drift);
        json.Number("var_order", options.VarOrder);
        json.WriteString("lag_rule", options.LagRule.Name());
        json.WriteString("resample", options.Resample.Name());
        json.WriteString("inference", options.Inference.Name());
        json.WriteNumber("seed", options.Seed);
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
