using System.Collections;

namespace CointCluster.Contracts;

/// <summary>Measures a record by its lists, so that a result's new table counts without being named here.</summary>
internal static class RecordSize
{
    /// <summary>The items in all lists of a record, at any depth. Counting stops once it is past a limit.</summary>
    public static long Items(object? record, long limit)
    {
        if (record is null or string or ValueType)
            return 0;
        if (record is IReadOnlyCollection<double> numbers)
            return numbers.Count;

        var isList = record is IEnumerable;
        var parts = record is IEnumerable items ? items.Cast<object?>() : Members(record);
        long count = 0;
        foreach (var part in parts.TakeWhile(_ => count <= limit))
            count += (isList ? 1 : 0) + Items(part, limit - count);
        return count;
    }

    private static IEnumerable<object?> Members(object record) =>
        from property in record.GetType().GetProperties()
        where !property.PropertyType.IsValueType && property.PropertyType != typeof(string)
        select property.GetValue(record);
}
