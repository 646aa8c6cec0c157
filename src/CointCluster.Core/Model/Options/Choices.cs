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
