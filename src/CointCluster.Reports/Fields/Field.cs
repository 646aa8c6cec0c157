using System.Collections.Concurrent;

namespace CointCluster.Reports;

/// <summary>One named value of a record, as JSON, CSV, OpenAPI and plain tables show it.</summary>
/// <param name="Name">The name in snake case.</param>
/// <param name="Type">The value's type.</param>
/// <param name="Read">Takes the value from a record.</param>
internal sealed record Field(string Name, Type Type, Func<object, object?> Read)
{
    private static readonly ConcurrentDictionary<Type, Field[]> Known = [];

    /// <summary>The value's type, or the one that it makes nullable.</summary>
    public Type Type { get; } = Nullable.GetUnderlyingType(Type) ?? Type;

    /// <summary>Whether the field is in no <see cref="ReleasedLayouts">released layout</see>, and so follows those that are.</summary>
    public bool IsAdded { get; init; }

    /// <summary>Whether JSON leaves the field out when it is null.</summary>
    public bool IsOptional { get; init; }

    public bool IsNumber => Type == typeof(double) || Type == typeof(int) || Type == typeof(long);

    /// <summary>Whether the value fits in one cell of a table.</summary>
    public bool IsCell => IsNumber || Type == typeof(string) || Type == typeof(bool) || Type.IsEnum;

    /// <summary>A record's fields in the order of output: one for each public property, but where its released layout says otherwise.</summary>
    public static Field[] Of(Type record) => Known.GetOrAdd(record, type => (ReleasedLayouts.Of(type) ?? new Layout(type, "")).Arrange());

    /// <summary>The fields of a record that are columns in a table of such records.</summary>
    public static Field[] Columns(Type record) => Array.FindAll(Of(record), field => field.IsCell);

    /// <summary>The type of a list's items; null for any other type, a text included.</summary>
    public static Type? ItemOf(Type type) => type.IsArray ? type.GetElementType()
        : type.IsGenericType && typeof(IEnumerable<>).MakeGenericType(type.GenericTypeArguments[0]).IsAssignableFrom(type) ? type.GenericTypeArguments[0]
        : null;
}
