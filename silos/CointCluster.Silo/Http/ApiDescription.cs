using System.Text.Json.Nodes;
using CointCluster.Data.Options;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace CointCluster.Silo.Http;

/// <summary>Fills in the OpenAPI document: requests from their option sets, and answers from <see cref="AnswerSchemas"/>.</summary>
internal static class ApiDescription
{
    public static void Configure(OpenApiOptions options) => options.AddDocumentTransformer((document, _, _) =>
    {
        document.Info = new OpenApiInfo { Title = "CointCluster", Version = "1", Description = "Stored panels, tracked models and jobs." };
        document.AddComponent<IOpenApiSecurityScheme>("token", new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
        document.Security = [new() { [new OpenApiSecuritySchemeReference("token", document)] = [] }, []];
        foreach (var (name, schema) in new AnswerSchemas(document).All())
            document.AddComponent<IOpenApiSchema>(name, schema);
        foreach (var operation in document.Paths.Values.SelectMany(path => path.Operations?.Values.ToList() ?? []))
        {
            (operation.Responses ??= [])["default"] =
                Response("An error, as RFC 9457 has it.", "application/problem+json", new OpenApiSchemaReference("Problem", document));
        }

        return Task.CompletedTask;
    });

    public static RouteHandlerBuilder TakesParameters(this RouteHandlerBuilder route, OptionSet options) =>
        route.WithMetadata(options).Describe((operation, _) => operation.Parameters =
        [
            .. operation.Parameters ?? [],
            .. options.Select(
                option => new OpenApiParameter { Name = option.Field, In = ParameterLocation.Query, Description = option.Help, Schema = Schema(option) }),
        ]);

    /// <summary>Describes a route's body as a JSON object with the fields of one of some sets.</summary>
    public static RouteHandlerBuilder TakesFields(this RouteHandlerBuilder route, params OptionSet[] sets) => route.Describe((operation, _) =>
    {
        List<IOpenApiSchema> forms = [.. sets.Select(options => new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Properties = options.ToDictionary(option => option.Field, IOpenApiSchema (option) => Schema(option)),
            AdditionalPropertiesAllowed = false,
        })];
        operation.RequestBody = Body(forms is [var only] ? only : new OpenApiSchema { AnyOf = forms }, ["application/json"]);
    });

    public static RouteHandlerBuilder TakesFile(this RouteHandlerBuilder route, params string[] types) =>
        route.Describe((operation, _) =>
            operation.RequestBody = Body(new OpenApiSchema { Description = "A row for each unit and period. The content tells the format." }, types));

    public static RouteHandlerBuilder Answers(this RouteHandlerBuilder route, string schema, int status = StatusCodes.Status200OK) =>
        route.Describe((operation, document) =>
            operation.Responses = new() { [$"{status}"] = Response(schema, "application/json", new OpenApiSchemaReference(schema, document)) });

    private static RouteHandlerBuilder Describe(this RouteHandlerBuilder route, Action<OpenApiOperation, OpenApiDocument?> describe) =>
        route.AddOpenApiOperationTransformer((operation, context, _) =>
        {
            describe(operation, context.Document);
            return Task.CompletedTask;
        });

    private static OpenApiRequestBody Body(IOpenApiSchema schema, string[] types) =>
        new() { Required = true, Content = types.ToDictionary(type => type, _ => new OpenApiMediaType { Schema = schema }) };

    private static OpenApiResponse Response(string description, string type, IOpenApiSchema schema) =>
        new() { Description = description, Content = new Dictionary<string, OpenApiMediaType> { [type] = new() { Schema = schema } } };

    private static OpenApiSchema Schema(OptionInfo option)
    {
        (ValueKinds Kind, JsonSchemaType Type)[] types =
        [
            (ValueKinds.Text, JsonSchemaType.String), (ValueKinds.Whole, JsonSchemaType.Integer), (ValueKinds.Real, JsonSchemaType.Number),
            (ValueKinds.Switch, JsonSchemaType.Boolean), (ValueKinds.Structure, JsonSchemaType.Object),
        ];
        var item = types.Where(type => option.Kinds.HasFlag(type.Kind)).Aggregate((JsonSchemaType)0, (all, type) => all | type.Type);
        return option.Kinds.HasFlag(ValueKinds.List)
            ? new OpenApiSchema { Description = option.Help, Type = item | JsonSchemaType.Array, Items = new OpenApiSchema { Type = item } }
            : new OpenApiSchema { Description = option.Help, Type = item, Enum = option.Choices?.Select(JsonNode (choice) => choice).ToList() };
    }
}
