using System.Reflection;
using CointCluster.Core.Estimators;

namespace CointCluster.Core;

internal static class Methods
{
    private static readonly EstimatorAttribute[] Registered = Array.ConvertAll(Enum.GetNames<Method>(), member =>
        typeof(Method).GetField(member)?.GetCustomAttribute<EstimatorAttribute>() ?? throw new InvalidOperationException($"{member} has no estimator."));

    public static EstimatorAttribute Estimator(this Method method) => Registered[(int)method];

    public static string Name(this Method method) => method.Estimator().Name;

    public static string Title(this Method method) => method.Estimator().Title;

    /// <summary>How many of the constant and the trend there are.</summary>
    public static int Terms(this Trend trend) => trend == Trend.None ? 0 : trend is Trend.Linear or Trend.RestrictedTrend ? 2 : 1;

    public static bool IsGls(this Method method) => method.Estimator().IsGls;

    public static bool IsPooled(this Method method) => method.Estimator().IsPooled;
}
