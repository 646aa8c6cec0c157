using System.Reflection;

namespace CointCluster.Core;

internal static class Methods
{
    private static readonly MethodAttribute[] Declared = Array.ConvertAll(Enum.GetNames<Method>(), member =>
        typeof(Method).GetField(member)?.GetCustomAttribute<MethodAttribute>() ?? throw new InvalidOperationException($"{member} has no name."));

    private static readonly Dictionary<string, Method[]?> Takers = typeof(EstimationOptions).GetProperties()
        .ToDictionary(option => option.Name, option => option.GetCustomAttribute<TakenByAttribute>()?.Methods);

    public static string Name(this Method method) => Declared[(int)method].Name;

    public static string Title(this Method method) => Declared[(int)method].Title;

    /// <summary>Whether a method takes the option that a property of <see cref="EstimationOptions"/> declares. Name that with <c>nameof</c>.</summary>
    public static bool Takes(this Method method, string property) => Takers.GetValueOrDefault(property)?.Contains(method) != false;

    /// <summary>Whether a method estimates one equation of a structural VAR, and not a long-run relation.</summary>
    public static bool IsStructural(this Method method) => method is Method.TwoStage or Method.ModifiedTwoStage or Method.AlternativeTwoStage;

    /// <summary>How many of the constant and the trend there are.</summary>
    public static int Terms(this Trend trend) => trend switch
    {
        Trend.None => 0,
        Trend.Linear or Trend.RestrictedTrend => 2,
        _ => 1,
    };
}
