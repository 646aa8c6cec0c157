namespace CointCluster.Core;

/// <summary>The estimators.</summary>
public enum Method
{
    /// <summary>Dynamic SUR: GLS across equations, with slopes for each unit.</summary>
    [Method("dsur", "DSUR")]
    Dsur,

    /// <summary>Dynamic SUR with slopes common to all units.</summary>
    [Method("rdsur", "Restricted DSUR")]
    RestrictedDsur,

    /// <summary>Least squares for each unit, with the controls that DSUR would use.</summary>
    [Method("sdols", "System DOLS")]
    SystemDols,

    /// <summary>Pooled least squares, with slopes common to all units.</summary>
    [Method("pdols", "Panel DOLS")]
    PanelDols,

    /// <summary>Least squares for each unit, with leads and lags of its own regressors only.</summary>
    [Method("dols", "DOLS")]
    Dols,

    /// <summary>Least squares in levels, with no correction for endogeneity.</summary>
    [Method("ols", "OLS")]
    Ols,

    /// <summary>Stock and Watson's dynamic GLS.</summary>
    [Method("dgls", "Dynamic GLS")]
    Dgls,

    /// <summary>DOLS with lags of the equilibrium error, by nonlinear least squares.</summary>
    [Method("phillips-loretan", "Phillips-Loretan")]
    PhillipsLoretan,

    /// <summary>Phillips and Hansen's fully modified OLS.</summary>
    [Method("fmols", "FM-OLS")]
    FmOls,

    /// <summary>Fully modified OLS with slopes common to all units.</summary>
    [Method("pfmols", "Pooled FM-OLS")]
    PanelFmOls,

    /// <summary>Park's canonical cointegrating regression.</summary>
    [Method("ccr", "CCR")]
    Ccr,

    /// <summary>Park and Ogaki's parametric canonical regression, from a VAR.</summary>
    [Method("ccr-var", "Parametric CCR")]
    CcrVar,

    /// <summary>The canonical regression of all units together, by GLS.</summary>
    [Method("sur-ccr", "SUR-CCR")]
    SurCcr,

    /// <summary>Fully modified least squares of all units together, by GLS.</summary>
    [Method("sur-fmols", "SUR-FMOLS")]
    SurFmOls,

    /// <summary>Phillips' ML for a triangular system with white errors.</summary>
    [Method("triangular", "Triangular ML")]
    Triangular,

    /// <summary>Phillips' triangular system with serially correlated errors, by band regression at frequency zero.</summary>
    [Method("spectral", "Spectral regression")]
    Spectral,

    /// <summary>Johansen's ML for an error-correction model.</summary>
    [Method("johansen", "Johansen's ML")]
    Johansen,

    /// <summary>2SLS for one equation of a structural VAR.</summary>
    [Method("2sls", "2SLS")]
    TwoStage,

    /// <summary>Hsiao and Wang's 2SLS with a kernel correction.</summary>
    [Method("m2sls", "Modified 2SLS")]
    ModifiedTwoStage,

    /// <summary>Hsiao and Wang's 2SLS with a parametric correction.</summary>
    [Method("a2sls", "Alternatively modified 2SLS")]
    AlternativeTwoStage,

    /// <summary>Pesaran, Shin and Smith's pooled mean group: ARDL models by ML, with only the long-run slopes common to all units.</summary>
    [Method("pmg", "Pooled mean group")]
    PooledMeanGroup,

    /// <summary>Pesaran and Smith's mean group: an ARDL model for each unit.</summary>
    [Method("mg", "Mean group")]
    MeanGroup,

    /// <summary>One ARDL model for all units, with deterministic terms for each.</summary>
    [Method("dfe", "Dynamic fixed effects")]
    DynamicFixedEffects,

    /// <summary>Chudik and Pesaran's mean group of ARDL models that have the means over units, and their lags, as controls.</summary>
    [Method("cs-ardl", "CS-ARDL")]
    CsArdl,

    /// <summary>Pesaran's common correlated effects: least squares for each unit, with the means over units as controls.</summary>
    [Method("ccemg", "CCE mean group")]
    CceMeanGroup,

    /// <summary>Pesaran's common correlated effects, with slopes common to all units.</summary>
    [Method("ccep", "Pooled CCE")]
    CcePooled,

    /// <summary>The distributed lag of Chudik, Mohaddes, Pesaran and Raissi: common correlated effects with lagged differences.</summary>
    [Method("cs-dl", "CS-DL")]
    CsDl,

    /// <summary>A Bayesian error-correction model in which the units' slopes and dynamics come from one population, by Gibbs sampling.</summary>
    [Method("hierarchical", "Hierarchical error correction")]
    Hierarchical,
}
