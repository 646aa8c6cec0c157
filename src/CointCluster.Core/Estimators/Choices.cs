namespace CointCluster.Core;

/// <summary>The estimators.</summary>
public enum Method
{
    /// <summary>Dynamic SUR: GLS across equations, with slopes for each unit.</summary>
    Dsur,

    /// <summary>Dynamic SUR with slopes common to all units.</summary>
    RestrictedDsur,

    /// <summary>Least squares for each unit, with the controls that DSUR would use.</summary>
    SystemDols,

    /// <summary>Pooled least squares, with slopes common to all units.</summary>
    PanelDols,

    /// <summary>Least squares for each unit, with leads and lags of its own regressors only.</summary>
    Dols,

    /// <summary>Least squares in levels, with no correction for endogeneity.</summary>
    Ols,

    /// <summary>Stock and Watson's dynamic GLS.</summary>
    Dgls,

    /// <summary>DOLS with lags of the equilibrium error, by nonlinear least squares.</summary>
    PhillipsLoretan,

    /// <summary>Phillips and Hansen's fully modified OLS.</summary>
    FmOls,

    /// <summary>Fully modified OLS with slopes common to all units.</summary>
    PanelFmOls,

    /// <summary>Park's canonical cointegrating regression.</summary>
    Ccr,

    /// <summary>Park and Ogaki's parametric form of it, from a VAR.</summary>
    CcrVar,

    /// <summary>The canonical regression of all units together, by GLS.</summary>
    SurCcr,

    /// <summary>Fully modified least squares of all units together, by GLS.</summary>
    SurFmOls,

    /// <summary>Phillips' ML for a triangular system with white errors.</summary>
    Triangular,

    /// <summary>The same system with serially correlated errors, by band regression at frequency zero.</summary>
    Spectral,

    /// <summary>Johansen's ML for an error-correction model.</summary>
    Johansen,

    /// <summary>2SLS for one equation of a structural VAR.</summary>
    TwoStage,

    /// <summary>Hsiao and Wang's 2SLS with a kernel correction.</summary>
    ModifiedTwoStage,

    /// <summary>Their 2SLS with a parametric correction.</summary>
    AlternativeTwoStage,
}

/// <summary>Each unit's deterministic terms.</summary>
public enum Trend
{
    /// <summary>A constant.</summary>
    Constant,

    /// <summary>No constant.</summary>
    None,

    /// <summary>A constant, and a trend that counts the panel's periods from 1.</summary>
    Linear,

    /// <summary>For Johansen's model: a constant in the cointegrating relations alone.</summary>
    RestrictedConstant,

    /// <summary>For Johansen's model: a free constant, and a trend in the cointegrating relations alone.</summary>
    RestrictedTrend,
}

/// <summary>Whose differenced regressors enter a unit's first step.</summary>
public enum ControlSet
{
    /// <summary><see cref="All"/> while that takes at most a third of the rows, else <see cref="Average"/>.</summary>
    Auto,

    /// <summary>Every unit's.</summary>
    All,

    /// <summary>Its own.</summary>
    Own,

    /// <summary>Its own, and the mean over units.</summary>
    Average,
}

/// <summary>Estimators of the errors' long-run covariance across units.</summary>
public enum LongRunMethod
{
    /// <summary><see cref="ArSur"/> for up to 50 units with five rows for each, else <see cref="Factor"/>.</summary>
    Auto,

    /// <summary>One autoregression for each unit, fitted jointly by iterated SUR.</summary>
    ArSur,

    /// <summary>One autoregression for each unit, with a few common factors in the innovations.</summary>
    Factor,

    /// <summary>A weighted sum of autocovariances.</summary>
    Kernel,
}

/// <summary>Weights for autocovariances.</summary>
public enum Kernel
{
    /// <summary>Andrews' quadratic spectral kernel.</summary>
    QuadraticSpectral,

    /// <summary>Linearly falling weights (Newey and West).</summary>
    Bartlett,

    /// <summary>Parzen's cubic weights.</summary>
    Parzen,

    /// <summary>Cosine weights, which can give an indefinite matrix.</summary>
    TukeyHanning,
}
