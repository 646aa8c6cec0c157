namespace CointCluster.Core;

/// <summary>The estimators.</summary>
public enum Method
{
    /// <summary>Dynamic SUR: GLS across equations, with slopes for each unit.</summary>
    [Method("dsur", "DSUR", Takes.DolsOptions)]
    Dsur,

    /// <summary>Dynamic SUR with slopes common to all units.</summary>
    [Method("rdsur", "Restricted DSUR", Takes.DolsOptions)]
    RestrictedDsur,

    /// <summary>Least squares for each unit, with the controls that DSUR would use.</summary>
    [Method("sdols", "System DOLS", Takes.DolsOptions)]
    SystemDols,

    /// <summary>Pooled least squares, with slopes common to all units.</summary>
    [Method("pdols", "Panel DOLS", Takes.DolsOptions)]
    PanelDols,

    /// <summary>Least squares for each unit, with leads and lags of its own regressors only.</summary>
    [Method("dols", "DOLS", Takes.DolsOptions)]
    Dols,

    /// <summary>Least squares in levels, with no correction for endogeneity.</summary>
    [Method("ols", "OLS", Takes.LongRunVariance)]
    Ols,

    /// <summary>Stock and Watson's dynamic GLS.</summary>
    [Method("dgls", "Dynamic GLS", Takes.Shifts | Takes.ArOrder)]
    Dgls,

    /// <summary>DOLS with lags of the equilibrium error, by nonlinear least squares.</summary>
    [Method("phillips-loretan", "Phillips-Loretan", Takes.Shifts | Takes.ArOrder)]
    PhillipsLoretan,

    /// <summary>Phillips and Hansen's fully modified OLS.</summary>
    [Method("fmols", "FM-OLS", Takes.Nonparametric)]
    FmOls,

    /// <summary>Fully modified OLS with slopes common to all units.</summary>
    [Method("pfmols", "Pooled FM-OLS", Takes.Nonparametric)]
    PanelFmOls,

    /// <summary>Park's canonical cointegrating regression.</summary>
    [Method("ccr", "CCR", Takes.Nonparametric)]
    Ccr,

    /// <summary>Park and Ogaki's parametric form of it, from a VAR.</summary>
    [Method("ccr-var", "Parametric CCR", Takes.Drift | Takes.VarOrder)]
    CcrVar,

    /// <summary>The canonical regression of all units together, by GLS.</summary>
    [Method("sur-ccr", "SUR-CCR", Takes.Nonparametric)]
    SurCcr,

    /// <summary>Fully modified least squares of all units together, by GLS.</summary>
    [Method("sur-fmols", "SUR-FMOLS", Takes.Nonparametric)]
    SurFmOls,

    /// <summary>Phillips' ML for a triangular system with white errors.</summary>
    [Method("triangular", "Triangular ML", Takes.SeveralResponses)]
    Triangular,

    /// <summary>The same system with serially correlated errors, by band regression at frequency zero.</summary>
    [Method("spectral", "Spectral regression", Takes.Bandwidth | Takes.SeveralResponses)]
    Spectral,

    /// <summary>Johansen's ML for an error-correction model.</summary>
    [Method("johansen", "Johansen's ML", Takes.Lags | Takes.VarOrder | Takes.Horizon | Takes.SeveralResponses | Takes.RestrictedTrend)]
    Johansen,

    /// <summary>2SLS for one equation of a structural VAR.</summary>
    [Method("2sls", "2SLS", Takes.VarOrder | Takes.StructuralVar)]
    TwoStage,

    /// <summary>Hsiao and Wang's 2SLS with a kernel correction.</summary>
    [Method("m2sls", "Modified 2SLS", Takes.VarOrder | Takes.Kernel | Takes.Bandwidth | Takes.Drift | Takes.StructuralVar)]
    ModifiedTwoStage,

    /// <summary>Their 2SLS with a parametric correction.</summary>
    [Method("a2sls", "Alternatively modified 2SLS", Takes.VarOrder | Takes.StructuralVar)]
    AlternativeTwoStage,
}
