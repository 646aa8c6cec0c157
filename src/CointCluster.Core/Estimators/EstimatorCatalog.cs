namespace CointCluster.Core.Estimators;

/// <summary>The class behind each <see cref="Method"/>.</summary>
internal static class EstimatorCatalog
{
    private static readonly Estimator[] All = Array.ConvertAll(Enum.GetValues<Method>(), Create);

    public static Estimator Estimator(this Method method) => All[(int)method];

    public static bool IsPooled(this Method method) => method.Estimator().IsPooled;

    public static UnitSummary Summary(this Method method) => method.Estimator().Summary;

    /// <summary>The bootstrap draws that these options come to on a panel of this shape.</summary>
    public static int Draws(this EstimationOptions options, PanelShape shape) =>
        options.Method.Estimator().CanBootstrap(shape, options.Resample) ? options.Bootstrap ?? EstimationOptions.AutomaticDraws(shape) : 0;

    private static Estimator Create(Method method) => method switch
    {
        Method.Dsur => new Dsur(),
        Method.RestrictedDsur => new RestrictedDsur(),
        Method.SystemDols => new SystemDols(),
        Method.PanelDols => new PanelDols(),
        Method.Dols => new Dols(),
        Method.Ols => new StaticOls(),
        Method.Dgls => new DynamicGls(),
        Method.PhillipsLoretan => new PhillipsLoretan(),
        Method.FmOls => new FullyModifiedOls(),
        Method.PanelFmOls => new PooledFullyModifiedOls(),
        Method.Ccr => new CanonicalRegression(),
        Method.CcrVar => new ParametricCanonicalRegression(),
        Method.SurCcr => new SurCanonical(),
        Method.SurFmOls => new SurFullyModified(),
        Method.Triangular => new TriangularSystem(),
        Method.Spectral => new SpectralRegression(),
        Method.Johansen => new Johansen(),
        Method.TwoStage => new TwoStage(),
        Method.ModifiedTwoStage => new ModifiedTwoStage(),
        Method.AlternativeTwoStage => new AlternativeTwoStage(),
        Method.PooledMeanGroup => new PooledMeanGroup(),
        Method.MeanGroup => new MeanGroup(),
        Method.DynamicFixedEffects => new DynamicFixedEffects(),
        Method.CsArdl => new CsArdl(),
        Method.CceMeanGroup => new CceMeanGroup(),
        Method.CcePooled => new CcePooled(),
        Method.CsDl => new CsDl(),
        Method.Hierarchical => new HierarchicalEstimator(),
        _ => throw new InvalidOperationException($"{method} has no estimator."),
    };
}
