using CointCluster.Core.Estimators;

namespace CointCluster.Core;

/// <summary>The estimators.</summary>
public enum Method
{
    /// <summary>Dynamic SUR: GLS across equations, with slopes for each unit.</summary>
    [Estimator("dsur", "DSUR", Takes.Shifts | Takes.Controls, Solver.Gls)]
    Dsur,

    /// <summary>Dynamic SUR with slopes common to all units.</summary>
    [Estimator("rdsur", "Restricted DSUR", Takes.Shifts | Takes.Controls, Solver.PooledGls)]
    RestrictedDsur,

    /// <summary>Least squares for each unit, with the controls that DSUR would use.</summary>
    [Estimator("sdols", "System DOLS", Takes.Shifts | Takes.Controls)]
    SystemDols,

    /// <summary>Pooled least squares, with slopes common to all units.</summary>
    [Estimator("pdols", "Panel DOLS", Takes.Shifts | Takes.Controls, Solver.Pooled)]
    PanelDols,

    /// <summary>Least squares for each unit, with leads and lags of its own regressors only.</summary>
    [Estimator("dols", "DOLS", Takes.Shifts | Takes.Controls)]
    Dols,

    /// <summary>Least squares in levels, with no correction for endogeneity.</summary>
    [Estimator<StaticOls>("ols", "OLS", Takes.Nothing)]
    Ols,

    /// <summary>Stock and Watson's dynamic GLS.</summary>
    [Estimator<DynamicGls>("dgls", "Dynamic GLS", Takes.Shifts)]
    Dgls,

    /// <summary>DOLS with lags of the equilibrium error, by nonlinear least squares.</summary>
    [Estimator<PhillipsLoretan>("phillips-loretan", "Phillips-Loretan", Takes.Shifts)]
    PhillipsLoretan,

    /// <summary>Phillips and Hansen's fully modified OLS.</summary>
    [Estimator<FullyModifiedOls>("fmols", "FM-OLS", Takes.Nonparametric)]
    FmOls,

    /// <summary>Fully modified OLS with slopes common to all units.</summary>
    [Estimator<FullyModifiedOls>("pfmols", "Pooled FM-OLS", Takes.Nonparametric, Solver.Pooled)]
    PanelFmOls,

    /// <summary>Park's canonical cointegrating regression.</summary>
    [Estimator<CanonicalRegression>("ccr", "CCR", Takes.Nonparametric)]
    Ccr,

    /// <summary>Park and Ogaki's parametric form of it, from a VAR.</summary>
    [Estimator<ParametricCanonicalRegression>("ccr-var", "Parametric CCR", Takes.Drift | Takes.VarOrder)]
    CcrVar,

    /// <summary>The canonical regression of all units together, by GLS.</summary>
    [Estimator<SurCanonical>("sur-ccr", "SUR-CCR", Takes.Nonparametric, Solver.Gls)]
    SurCcr,

    /// <summary>Fully modified least squares of all units together, by GLS.</summary>
    [Estimator<SurFullyModified>("sur-fmols", "SUR-FMOLS", Takes.Nonparametric, Solver.Gls)]
    SurFmOls,

    /// <summary>Phillips' ML for a triangular system with white errors.</summary>
    [Estimator<TriangularSystem>("triangular", "Triangular ML", Takes.Nothing)]
    Triangular,

    /// <summary>The same system with serially correlated errors, by band regression at frequency zero.</summary>
    [Estimator<SpectralRegression>("spectral", "Spectral regression", Takes.Bandwidth)]
    Spectral,

    /// <summary>Johansen's ML for an error-correction model.</summary>
    [Estimator<Johansen>("johansen", "Johansen's ML", Takes.Lags | Takes.VarOrder | Takes.Horizon)]
    Johansen,

    /// <summary>2SLS for one equation of a structural VAR.</summary>
    [Estimator<TwoStage>("2sls", "2SLS", Takes.VarOrder)]
    TwoStage,

    /// <summary>Hsiao and Wang's 2SLS with a kernel correction.</summary>
    [Estimator<ModifiedTwoStage>("m2sls", "Modified 2SLS", Takes.VarOrder | Takes.Kernel | Takes.Bandwidth | Takes.Drift)]
    ModifiedTwoStage,

    /// <summary>Their 2SLS with a parametric correction.</summary>
    [Estimator<AlternativeTwoStage>("a2sls", "Alternatively modified 2SLS", Takes.VarOrder)]
    AlternativeTwoStage,
}
