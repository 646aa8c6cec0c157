using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;

namespace CointCluster.Core;

/// <summary>One option of a record of options, as the attributes of its property declare it.</summary>
internal sealed record DeclaredOption(PropertyInfo Property, OptionAttribute Declaration, object? Default, bool IsShared)
{
    private static readonly ConcurrentDictionary<Type, DeclaredOption[]> Known = [];

    /// <summary>The option's name on the command line, as in <c>--leads-only</c>.</summary>
    public string Flag => Declaration.Flag;

    /// <summary>The option's name in JSON, as in <c>leads_only</c>.</summary>
    public string Field => Flag[2..].Replace('-', '_');

    /// <summary>A record's options in the order of their declaration, the inherited ones first.</summary>
    public static DeclaredOption[] Of(Type record) => Known.GetOrAdd(record, Find);

    /// <summary>The options whose values in a record are not their defaults.</summary>
    public static IEnumerable<DeclaredOption> GivenIn(object record) => Of(record.GetType()).Where(option => !option.IsDefault(option.Get(record)));

    /// <summary>A record of options with every default, and nothing for what its constructor requires.</summary>
    public static object Defaults(Type record) => record.GetConstructors()[0].Invoke(new object?[record.GetConstructors()[0].GetParameters().Length]);

    /// <summary>Gives a new record the values of the options that it shares with another record.</summary>
    public static T Share<T>(object source, T fresh)
        where T : notnull
    {
        foreach (var option in Of(source.GetType()))
            Array.Find(Of(typeof(T)), other => other.Flag == option.Flag && (other.IsShared || option.IsShared))?.Set(fresh, option.Get(source));
        return fresh;
    }

    /// <summary>Whether two values of an option are equal, as two empty lists are.</summary>
    public static bool AreSame(object? left, object? right) => Equals(left, right) || (left, right) is (ICollection { Count: 0 }, ICollection { Count: 0 });

    public object? Get(object record) => Property.GetValue(record);

    /// <summary>Sets the option in a record that nobody else holds yet.</summary>
    public void Set(object fresh, object? value) => Property.SetValue(fresh, value);

    public bool IsDefault(object? value) => AreSame(value, Default);

    private static DeclaredOption[] Find(Type record)
    {
        var defaults = Defaults(record);
        return
        [
            .. from property in record.GetProperties().OrderBy(property => property.DeclaringType == record).ThenBy(property => property.MetadataToken)
               let isShared = property.IsDefined(typeof(SharedOptionAttribute))
               let declaration = (isShared ? typeof(EstimationOptions).GetProperty(property.Name) : property)?.GetCustomAttribute<OptionAttribute>()
               where declaration is not null
               select new DeclaredOption(property, declaration, property.GetValue(defaults), isShared),
        ];
    }
}
