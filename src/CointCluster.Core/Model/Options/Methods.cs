using System.Reflection;

namespace CointCluster.Core;

internal static class Methods
{
    private static readonly MethodAttribute[] Declared = Array.ConvertAll(Enum.GetNames<Method>(), member =>
        typeof(Method).GetField(member)?.GetCustomAttribute<MethodAttribute>() ?? throw new InvalidOperationException($"{member} has no name."));

    public static string Name(this Method method) => Declared[(int)method].Name;

    public static string Title(this Method method) => Declared[(int)method].Title;

    /// <summary>Whether it takes any of these.</summary>
    public static bool Uses(this Method method, Takes options) => (Declared[(int)method].Takes & options) != 0;

    /// <summary>How many of the constant and the trend there are.</summary>
    public static int Terms(this Trend trend) => trend switch
    {
        Trend.None => 0,
        Trend.Linear or Trend.RestrictedTrend => 2,
        _ => 1,
    };
}
