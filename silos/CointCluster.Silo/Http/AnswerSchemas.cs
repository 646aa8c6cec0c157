using System.Text.Json.Nodes;
using CointCluster.Contracts;
using CointCluster.Reports;
using CointCluster.Silo.Views;
using Microsoft.OpenApi;
using Property = (string Name, Microsoft.OpenApi.IOpenApiSchema Schema);

namespace CointCluster.Silo.Http;

/// <summary>The shapes of the API's answers, from the <see cref="Field"/>s of the records in them. A test holds real answers against the shapes.</summary>
internal sealed class AnswerSchemas(OpenApiDocument document)
{
    /// <summary>The records that are components of their own.</summary>
    private static readonly Dictionary<Type, string> Components = new()
    {
        [typeof(Coefficient)] = "Coefficient",
        [typeof(ModelCheck)] = "Check",
        [typeof(Alarm)] = "Alarm",
    };

    private static OpenApiSchema Text => new() { Type = JsonSchemaType.String | JsonSchemaType.Null };

    private static OpenApiSchema Whole => new() { Type = JsonSchemaType.Integer | JsonSchemaType.Null };

    private static OpenApiSchema Real => new() { Type = JsonSchemaType.Number | JsonSchemaType.Null };

    private static OpenApiSchema Truth => new() { Type = JsonSchemaType.Boolean };

    private static OpenApiSchema Open => new() { Type = JsonSchemaType.Object | JsonSchemaType.Null };

    public Dictionary<string, OpenApiSchema> All()
    {
        Property schema = ("schema", Whole);
        Type[] results = [typeof(EstimationResult), typeof(TestResult), typeof(MonitorResult), typeof(AnalysisResult), typeof(SimulationResult)];
        return new(Components.Select(component => KeyValuePair.Create(component.Value, Record([.. Fields(component.Key)]))))
        {
            ["Problem"] = Record(("type", Text), ("title", Text), ("status", Whole), ("detail", Text)),
            ["Receipt"] = Record([schema, .. Fields(typeof(AppendReceipt))]),
            ["PanelList"] = Record(schema, ("panels", Of(typeof(PanelSummary[])))),
            ["Panel"] = Record([schema, ("name", Text), ("version", Whole), ("models", List(Text)), .. Fields(typeof(Inspection))]),
            ["Model"] = Record([
                schema, .. Fields(typeof(EstimationResult)), ("data_version", Whole), ("panel_version", Whole), ("sequence", Whole),
                ("status", Of(typeof(ModelStatus))), ("inference_version", Whole), ("error", Text), ("awaiting", List(Text)), ("alarm", Of(typeof(Alarm))),
            ]),
            ["History"] = Record(schema, ("results", List(Reference("Model"))), ("next", Whole)),
            ["Result"] = Record([schema, .. results.SelectMany(Fields).DistinctBy(field => field.Name)]),
            ["Job"] = Record([schema, .. Fields(typeof(JobRow)), ("result", Open)]),
            ["Cluster"] = Record(schema, ("silos", List(Record(("address", Text), ("status", Text), ("self", Truth), ("units", Whole))))),
            ["JobList"] = Record(schema, ("jobs", List(Reference("Job")))),
        };
    }

    private static OpenApiSchema List(IOpenApiSchema item) => new() { Type = JsonSchemaType.Array, Items = item };

    private static OpenApiSchema Record(params Property[] fields) => new() { Type = JsonSchemaType.Object, Properties = fields.ToDictionary() };

    private static OpenApiSchema Choice(Type enumeration) =>
        new() { Type = JsonSchemaType.String, Enum = [.. Enum.GetValues(enumeration).Cast<Enum>().Select(JsonNode (value) => value.Name())] };

    private OpenApiSchemaReference Reference(string component) => new(component, document);

    private IEnumerable<Property> Fields(Type record) => Field.Of(record).Select(field => (field.Name, Of(field.Type)));

    private IOpenApiSchema Of(Type type, bool isItem = false) => (Nullable.GetUnderlyingType(type) ?? type) switch
    {
        var cell when cell == typeof(string) => Text,
        var cell when cell == typeof(int) || cell == typeof(long) => Whole,
        var cell when cell == typeof(double) => Real,
        var cell when cell == typeof(bool) => Truth,
        { IsEnum: true } choice => Choice(choice),
        _ when Components.TryGetValue(type, out var component) => Reference(component),
        _ when type == typeof(OrderedDictionary<string, object?>) || type.IsSubclassOf(typeof(Result)) => Open,
        _ when Field.ItemOf(type) is { } item => List(Of(item, isItem: true)),
        var record => new OpenApiSchema { Type = isItem ? JsonSchemaType.Object : Open.Type, Properties = Fields(record).ToDictionary() },
    };
}
