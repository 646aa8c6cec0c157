namespace CointCluster.Core.Simulation;

/// <summary>An estimator under a name in <c>--estimators</c>.</summary>
/// <param name="Tune">Sets the options that the name stands for.</param>
/// <param name="KnownOmega">Whether it uses the true long-run covariance.</param>
internal sealed record EstimatorVariant(string Name, Method Method, Func<SimulationOptions, SimulationOptions>? Tune = null, bool KnownOmega = false)
{
    private static readonly EstimatorVariant[] OfPanels =
    [
        Of(Method.Dols), Of(Method.SystemDols), new("dsur-known", Method.Dsur, KnownOmega: true), Of(Method.Dsur),
        Of(Method.PanelDols), new("rdsur-known", Method.RestrictedDsur, KnownOmega: true), Of(Method.RestrictedDsur),
    ];

    /// <summary>The estimators that run unless others are named. The first is the yardstick for the others' MSE.</summary>
    public static EstimatorVariant[] Own(DesignSpec design) =>
        design.Levels is null ? Array.FindAll(OfPanels, variant => !variant.KnownOmega || design.Transition is not null)
        : design.IsStructural ? HsiaoWangCases.Estimators
        : ParkOgakiCases.Estimators;

    /// <summary>The design's own, then every other method that fits its model.</summary>
    public static EstimatorVariant[] Offered(DesignSpec design) =>
    [
        .. Own(design).UnionBy(
            design.IsStructural
                ? HsiaoWangCases.Variants
                : Enum.GetValues<Method>().Except(HsiaoWangCases.Estimators.Select(variant => variant.Method)).Select(Of),
            variant => variant.Name),
    ];

    private static EstimatorVariant Of(Method method) => new(method.Name(), method);
}
