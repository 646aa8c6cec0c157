using System.Reflection;
using System.Text.Json;

namespace CointCluster.Reports;

/// <summary>The fields of one type of record: its public properties in snake case, with the released ones first.</summary>
/// <param name="record">The type.</param>
/// <param name="released">The released fields' names in their order, separated by spaces.</param>
internal class Layout(Type record, string released)
{
    /// <summary>The fields that each property gives.</summary>
    protected OrderedDictionary<string, Field[]> ByProperty { get; } = new(
        from property in record.GetProperties(BindingFlags.Public | BindingFlags.Instance)
        orderby property.MetadataToken
        select KeyValuePair.Create(property.Name, FieldsOf(property)));

    /// <summary>The fields that are computed, which replace any of the same name.</summary>
    protected List<Field> Computed { get; } = [];

    public Field[] Arrange()
    {
        var order = released.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var fields = Computed.UnionBy(ByProperty.Values.SelectMany(own => own), field => field.Name).ToList();
        Field Released(string name) => fields.Find(field => field.Name == name) ?? throw new InvalidOperationException($"{record.Name} has lost {name}.");
        return
        [
            .. order.Select(name => Released(name) with { IsAdded = false }),
            .. fields.ExceptBy(order, field => field.Name).Select(field => field with { IsAdded = true }),
        ];
    }

    /// <summary>A property is one field, but a simulated figure is two: its value and its Monte Carlo error.</summary>
    private static Field[] FieldsOf(PropertyInfo property)
    {
        var field = new Field(JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name), property.PropertyType, property.GetValue);
        return field.Type != typeof(Simulated) ? [field] :
        [
            new(field.Name, typeof(double), row => ((Simulated?)field.Read(row))?.Value),
            new($"{field.Name}_mc_error", typeof(double), row => ((Simulated?)field.Read(row))?.McError),
        ];
    }
}

/// <summary>A layout whose released fields are not simply the record's properties.</summary>
internal sealed class Layout<T>(string released) : Layout(typeof(T), released)
{
    /// <summary>Adds a field that is computed from the record.</summary>
    public Layout<T> With<TValue>(string name, Func<T, TValue> read, bool optional = false)
    {
        Computed.Add(new Field(name, typeof(TValue), row => read((T)row)) { IsOptional = optional });
        return this;
    }

    /// <summary>Gives a property's field another name.</summary>
    public Layout<T> Rename(string property, string name)
    {
        ByProperty[property] = [ByProperty[property][0] with { Name = name }];
        return this;
    }

    /// <summary>Puts the fields of a property's own record in the property's place.</summary>
    public Layout<T> Inline(string property)
    {
        var outer = ByProperty[property][0];
        Field Inner(Field field) => field with { Read = row => outer.Read(row) is { } inner ? field.Read(inner) : null };
        ByProperty[property] = Array.ConvertAll(Field.Of(outer.Type), Inner);
        return this;
    }

    /// <summary>Leaves properties out, since computed fields show them or nothing does.</summary>
    public Layout<T> Without(params string[] properties)
    {
        foreach (var property in properties)
            ByProperty[property] = [];
        return this;
    }
}
