namespace CointCluster.Core;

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

    /// <summary>Every unit's differenced regressors.</summary>
    All,

    /// <summary>Only the unit's own differenced regressors.</summary>
    Own,

    /// <summary>The unit's own differenced regressors, and their mean over units.</summary>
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

/// <summary>How the bootstrap draws its innovations. Either way, all units share each choice, which keeps their dependence.</summary>
public enum Resampling
{
    /// <summary>Each date keeps its own innovations, with a random sign. That also keeps a variance that changes over time.</summary>
    Wild,

    /// <summary>Dates are drawn with replacement.</summary>
    Dates,
}

/// <summary>Which tests of the slopes lead.</summary>
public enum InferenceMethod
{
    /// <summary>For the DOLS family with draws: tests in error-correction form, which survive persistent errors. The Wald figures are given too.</summary>
    Robust,

    /// <summary>The Wald figures alone.</summary>
    Wald,
}

/// <summary>How automatic leads and lags are chosen.</summary>
public enum LagRule
{
    /// <summary>Below 50 periods, one pair for all units, by a criterion that is corrected for short samples. From there on, <see cref="Bic"/>.</summary>
    Sparing,

    /// <summary>Each unit's own BIC.</summary>
    Bic,
}

/// <summary>Which variables move to close a gap in the hierarchical model.</summary>
public enum Adjusts
{
    /// <summary>Both readings, with their draws pooled, unless the data reject the second.</summary>
    Auto,

    /// <summary>The response and the regressors.</summary>
    Both,

    /// <summary>The response alone.</summary>
    Y,
}

/// <summary>The kinds of design that are made from a real panel.</summary>
public enum Twin
{
    /// <summary>Each unit's own VAR in its error and its regressors' changes, with its dated shocks.</summary>
    Fitted,

    /// <summary>The real regressors, and errors from each unit's own autoregression.</summary>
    Echo,

    /// <summary>The real regressors, and the real errors dealt to other units with random signs.</summary>
    Collage,

    /// <summary>The fitted twin with no long-run relation.</summary>
    Adrift,
}
