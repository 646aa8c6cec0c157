namespace CointCluster.Core.Workflows;

/// <summary>The papers behind the steps of an analysis.</summary>
internal static class Citations
{
    public const string
        Dsur = "Mark, N. C., M. Ogaki and D. Sul (2005). Dynamic seemingly unrelated cointegrating regressions. Review of Economic Studies 72, 797-820.",
        Dols = "Stock, J. H. and M. W. Watson (1993). A simple estimator of cointegrating vectors in higher order integrated systems. " +
            "Econometrica 61, 783-820.",
        PanelDols = "Mark, N. C. and D. Sul (2003). Cointegration vector estimation by panel DOLS and long-run money demand. " +
            "Oxford Bulletin of Economics and Statistics 65, 655-680.",
        FmOls = "Phillips, P. C. B. and B. E. Hansen (1990). Statistical inference in instrumental variables regression with I(1) processes. " +
            "Review of Economic Studies 57, 99-125.",
        Pmg = "Pesaran, M. H., Y. Shin and R. P. Smith (1999). Pooled mean group estimation of dynamic heterogeneous panels. " +
            "Journal of the American Statistical Association 94, 621-634.",
        MeanGroup = "Pesaran, M. H. and R. Smith (1995). Estimating long-run relationships from dynamic heterogeneous panels. " +
            "Journal of Econometrics 68, 79-113.",
        Cce = "Pesaran, M. H. (2006). Estimation and inference in large heterogeneous panels with a multifactor error structure. Econometrica 74, 967-1012.",
        CsDl = "Chudik, A., K. Mohaddes, M. H. Pesaran and M. Raissi (2016). Long-run effects in large heterogeneous panel data models with " +
            "cross-sectionally correlated errors. Advances in Econometrics 36, 85-135.",
        Cd = "Pesaran, M. H. (2021). General diagnostic tests for cross-sectional dependence in panels. Empirical Economics 60, 13-50.",
        ErrorCorrection = "Westerlund, J. (2007). Testing for error correction in panel data. Oxford Bulletin of Economics and Statistics 69, 709-748.",
        UnitRoot = "Leybourne, S. J. (1995). Testing for unit roots using forward and reverse Dickey-Fuller regressions. " +
            "Oxford Bulletin of Economics and Statistics 57, 559-571.",
        SupWald = "Andrews, D. W. K. (1993). Tests for parameter instability and structural change with unknown change point. Econometrica 61, 821-856.";

    public static string[] Of(EstimationOptions estimator) => estimator.Method switch
    {
        Method.Dsur => estimator.CommonTrends ? [Dsur, Cce] : [Dsur, UnitRoot, ErrorCorrection],
        Method.Dols => [Dols],
        Method.PanelDols => [PanelDols],
        Method.FmOls => [FmOls],
        Method.PooledMeanGroup => [Pmg],
        Method.MeanGroup => [MeanGroup],
        Method.CsDl => [CsDl],
        _ => throw new ArgumentException("An analysis does not run that method.", nameof(estimator)),
    };
}
