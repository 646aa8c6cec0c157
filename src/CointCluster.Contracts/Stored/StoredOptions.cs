using System.Reflection;
using System.Text.Json.Serialization.Metadata;
using CointCluster.Data;

namespace CointCluster.Contracts.Stored;

/// <summary>Keeps the JSON of options as releases wrote it, since stored definitions are compared as bytes, and stored alarms by digests.</summary>
internal static class StoredOptions
{
    /// <summary>The members that are always written, in the order of a stored definition. Never change these lists.</summary>
    private static readonly Dictionary<Type, string> Released = new()
    {
        [typeof(TrackedModel)] = "Formula Data Options Patience",
        [typeof(DataOptions)] = "Unit Time Units ExcludeUnits From To Where Deterministic System Balance DecimalMark Sheet Layout Indicator Dates " +
            "Frequency Encoding Aggregates Stationary HeaderRows Range",
        [typeof(EstimationOptions)] = "Method Null Restrict Bootstrap Level Checks Horizon Rolling Recursive Exhibits Seasonal Residuals " +
            "Leads Lags LeadsOnly Trend Controls OneStep LongRun ArOrder Factors Kernel Bandwidth Prewhiten Drift VarOrder Seed Threads " +
            "LagRule Resample Inference TimeEffects CommonTrends Ardl MeanLags",
        [typeof(MonitorPlan)] = "CalibrateTo MonitorPeriods FalseAlarms Draws",
        [typeof(MonitorOptions)] = "Plan Trend Seasonal Lags Patience Seed Threads",
    };

    /// <summary>Reads an option that a record lacks as its <see cref="OptionAttribute.Earlier"/> value, and else as its default.</summary>
    public static void FillInEarlier(JsonTypeInfo info)
    {
        if (!Members(info).Any(member => member.IsDefined(typeof(OptionAttribute)) || member.IsDefined(typeof(SharedOptionAttribute))))
            return;
        var changed = Array.FindAll(DeclaredOption.Of(info.Type), option => option.Declaration.Earlier is not null);
        info.OnDeserializing = record => Array.ForEach(changed, option => option.Set(record, option.Declaration.Earlier));
    }

    /// <summary>Writes a later member only where reading would not fill in the same value, so that a new option changes no bytes until it is used.</summary>
    public static void OmitUnusedAdditions(JsonTypeInfo info)
    {
        if (!Released.TryGetValue(info.Type, out var released))
            return;
        var defaults = DeclaredOption.Defaults(info.Type);
        foreach (var added in info.Properties.ExceptBy(released.Split(' '), property => property.Name))
        {
            var option = Array.Find(DeclaredOption.Of(info.Type), option => option.Property.Equals(added.AttributeProvider));
            var absent = option?.Declaration.Earlier ?? added.Get?.Invoke(defaults);
            added.ShouldSerialize = (_, value) => !DeclaredOption.AreSame(value, absent);
        }
    }

    /// <summary>Lays the records of a tracked model's definition out as releases stored them.</summary>
    public static void ArrangeAsDefinition(JsonTypeInfo info)
    {
        if (!Released.TryGetValue(info.Type, out var released))
            return;
        var order = released.Split(' ');
        foreach (var property in info.Properties)
        {
            property.Order = Array.IndexOf(order, property.Name) is >= 0 and var place ? place : order.Length;
            if (property.Name is "HeaderRows" or "Range")
                property.ShouldSerialize = (_, value) => value is not null;
        }
    }

    private static IEnumerable<MemberInfo> Members(JsonTypeInfo info) =>
        info.Type.IsAbstract ? [] : info.Properties.Select(property => property.AttributeProvider).OfType<MemberInfo>();
}
