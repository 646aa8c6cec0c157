using System.Text.Json.Nodes;
using CointCluster.Contracts;
using CointCluster.Reports;
using Microsoft.OpenApi;

namespace CointCluster.Silo.Http;

/// <summary>The shapes of the API's answers. A test holds real answers against them.</summary>
internal static class AnswerSchemas
{
    private static OpenApiSchema Text => new() { Type = JsonSchemaType.String | JsonSchemaType.Null };

    private static OpenApiSchema Whole => new() { Type = JsonSchemaType.Integer | JsonSchemaType.Null };

    private static OpenApiSchema Real => new() { Type = JsonSchemaType.Number | JsonSchemaType.Null };

    private static OpenApiSchema Truth => new() { Type = JsonSchemaType.Boolean };

    private static OpenApiSchema Open => new() { Type = JsonSchemaType.Object | JsonSchemaType.Null };

    public static Dictionary<string, OpenApiSchema> All(OpenApiDocument document)
    {
        OpenApiSchema ListOf(string name) => List(new OpenApiSchemaReference(name, document));
        (string, IOpenApiSchema) schema = ("schema", Whole), warnings = ("warnings", List(Text));
        (string, IOpenApiSchema) alarm = ("alarm", new OpenApiSchemaReference("Alarm", document));
        (string, IOpenApiSchema)[] estimate =
        [
            schema,
            ("method", Text),
            ("model", Text),
            ("sample", Open),
            ("settings", Open),
            ("coefficients", ListOf("Coefficient")),
            ("pooled", ListOf("Coefficient")),
            ("mean", ListOf("Coefficient")),
            ("group_t", ListOf("Coefficient")),
            ("adjustment", List(Row(Columns.Adjustment))),
            ("short_run", ListOf("Coefficient")),
            ("log_likelihood", Real),
            ("covariance", List(List(Real))),
            ("mean_covariance", List(List(Real))),
            ("residuals", List(Row(ResidualRow.Columns))),
            ("checks", ListOf("Check")),
            ("deterministic", ListOf("Coefficient")), ("restricted", ListOf("Coefficient")), ("systems", List(Open)),
            ("tests", List(Row(Columns.Test))), ("windows", List(Open)), ("failed", Whole), warnings,
        ];
        return new()
        {
            ["Problem"] = Fields(("type", Text), ("title", Text), ("status", Whole), ("detail", Text)),
            ["Receipt"] = Fields(schema, ("version", Whole), ("observations", Whole), warnings),
            ["PanelList"] = Fields(schema, ("panels", List(Fields(("name", Text), ("version", Whole))))),
            ["Panel"] = Fields(
                schema, ("name", Text), ("version", Whole), ("models", List(Text)), ("units", Whole), ("periods", Whole), ("first", Text), ("last", Text),
                ("unit", Text), ("time", Text), ("sources", List(Open)), ("variables", List(Open)), ("coverage", List(Open)), ("rows", List(Open)), warnings),
            ["Coefficient"] = Row(Columns.Coefficient),
            ["Check"] = Fields(
                ("name", Text), ("message", Text), ("p_value", Real), ("statistic", Real), ("passed", Truth), ("bootstrap", Truth), ("units", List(Text))),
            ["Model"] = Fields([
                .. estimate, ("data_version", Whole), ("panel_version", Whole), ("sequence", Whole), ("status", Choice<ModelStatus>()),
                ("inference_version", Whole), ("error", Text), ("awaiting", List(Text)), alarm,
            ]),
            ["History"] = Fields(schema, ("results", ListOf("Model")), ("next", Whole)),
            ["Result"] = Fields([
                .. estimate, ("test", Text), ("regimes", List(Row(TestReport.Regime))), alarm,
                ("support", Choice<Support>()), ("summary", List(Text)), ("slopes", List(Row(AnalysisReport.Slope))), ("estimators", List(Open)),
                ("steps", List(Open)), ("estimate", Open),
                ("design", Text), ("estimates", List(Row(Columns.SimulatedEstimate))),
            ]),
            ["Alarm"] = Fields(
                ("raised", Truth), ("period", Text), ("units", List(Text)), ("shared", Truth), ("status", Choice<MonitorStatus>()), ("message", Text),
                ("calibrate_to", Text), ("monitor_periods", Whole), ("false_alarms", Real), ("bootstrap", Whole), ("threshold", Real),
                ("path", List(Row(AlarmReport.Row(null)))), ("awaiting", List(Text)), warnings,
                ("withdrawn", List(Fields(("period", Text), ("units", List(Text)), ("data_version", Whole))))),
            ["Job"] = Fields(
                schema, ("id", Text), ("kind", Text), ("title", Text), ("status", Choice<JobStatus>()), ("done", Whole), ("total", Whole), ("submitted", Text),
                ("error", Text), ("result", Open)),
            ["Cluster"] = Fields(
                schema, ("silos", List(Fields(("address", Text), ("status", Text), ("self", Truth), ("units", Whole))))),
            ["JobList"] = Fields(schema, ("jobs", ListOf("Job"))),
        };
    }

    private static OpenApiSchema List(IOpenApiSchema item) => new() { Type = JsonSchemaType.Array, Items = item };

    private static OpenApiSchema Fields(params (string Name, IOpenApiSchema Schema)[] fields) =>
        new() { Type = JsonSchemaType.Object, Properties = fields.ToDictionary() };

    private static OpenApiSchema Row<T>(Columns<T> columns) => Fields(
    [
        .. columns.Texts.Select(column => (column.Name, Text)),
        .. columns.Numbers.Select(column => (column.Name, Real)),
    ]);

    private static OpenApiSchema Choice<T>()
        where T : struct, Enum => new() { Type = JsonSchemaType.String, Enum = [.. Enum.GetValues<T>().Select(JsonNode (value) => value.Name())] };
}
