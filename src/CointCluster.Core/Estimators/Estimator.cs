using CointCluster.Core.Estimators.Regressions;

namespace CointCluster.Core.Estimators;

/// <summary>The groups of options that only some estimators use.</summary>
[Flags]
internal enum Takes
{
    Nothing = 0,
    Leads = 1,
    Lags = 2,
    Controls = 4,

    /// <summary>A kernel of its own, apart from the one that <c>--lrv</c> may use across units.</summary>
    Kernel = 8,
    Bandwidth = 16,
    Prewhiten = 32,
    Drift = 64,
    VarOrder = 128,
    Horizon = 256,
    Shifts = Leads | Lags,
    Nonparametric = Kernel | Bandwidth | Prewhiten | Drift,
}

/// <summary>A method as three stages: each unit's first step, the covariance across units, and the solve.</summary>
/// <param name="Method">Its public name in C#.</param>
/// <param name="Name">Its name on the command line and in results.</param>
/// <param name="Title">Its name in sentences.</param>
/// <param name="Takes">The options that it uses.</param>
internal sealed record Estimator(Method Method, string Name, string Title, Takes Takes)
{
    private static readonly Func<Dense, Labels, SlopeFit> Gls = (dense, labels) => new DsurFit(dense, labels), Pool = (dense, _) => new PanelDolsFit(dense);

    /// <summary>Every estimator, in the order of <see cref="Core.Method"/>.</summary>
    public static readonly Estimator[] All =
    [
        new(Method.Dsur, "dsur", "DSUR", Takes.Shifts | Takes.Controls) { Solver = Gls, IsGls = true },
        new(Method.RestrictedDsur, "rdsur", "Restricted DSUR", Takes.Shifts | Takes.Controls)
        {
            Solver = (dense, labels) => new RestrictedDsurFit(dense, labels), IsGls = true, IsPooled = true,
        },
        new(Method.SystemDols, "sdols", "System DOLS", Takes.Shifts | Takes.Controls),
        new(Method.PanelDols, "pdols", "Panel DOLS", Takes.Shifts | Takes.Controls) { Solver = Pool, IsPooled = true },
        new(Method.Dols, "dols", "DOLS", Takes.Shifts | Takes.Controls),
        new(Method.Ols, "ols", "OLS", Takes.Nothing) { Regression = new StaticOls() },
        new(Method.Dgls, "dgls", "Dynamic GLS", Takes.Shifts) { Regression = new DynamicGls() },
        new(Method.PhillipsLoretan, "phillips-loretan", "Phillips-Loretan", Takes.Shifts) { Regression = new PhillipsLoretan() },
        new(Method.FmOls, "fmols", "FM-OLS", Takes.Nonparametric) { Regression = new FullyModifiedOls() },
        new(Method.PanelFmOls, "pfmols", "Pooled FM-OLS", Takes.Nonparametric) { Regression = new FullyModifiedOls(), Solver = Pool, IsPooled = true },
        new(Method.Ccr, "ccr", "CCR", Takes.Nonparametric) { Regression = new CanonicalRegression() },
        new(Method.CcrVar, "ccr-var", "Parametric CCR", Takes.Drift | Takes.VarOrder) { Regression = new ParametricCanonicalRegression() },
        new(Method.SurCcr, "sur-ccr", "SUR-CCR", Takes.Nonparametric) { Regression = new SurCorrection(canonical: true), Solver = Gls, IsGls = true },
        new(Method.SurFmOls, "sur-fmols", "SUR-FMOLS", Takes.Nonparametric) { Regression = new SurCorrection(canonical: false), Solver = Gls, IsGls = true },
        new(Method.Triangular, "triangular", "Triangular ML", Takes.Nothing) { Regression = new TriangularSystem() },
        new(Method.Spectral, "spectral", "Spectral regression", Takes.Bandwidth) { Regression = new SpectralRegression() },
        new(Method.Johansen, "johansen", "Johansen's ML", Takes.Lags | Takes.VarOrder | Takes.Horizon) { Regression = new Johansen() },
        new(Method.TwoStage, "2sls", "2SLS", Takes.VarOrder) { Regression = new TwoStage() },
        new(Method.ModifiedTwoStage, "m2sls", "Modified 2SLS", Takes.VarOrder | Takes.Kernel | Takes.Bandwidth | Takes.Drift) { Regression = new ModifiedTwoStage() },
        new(Method.AlternativeTwoStage, "a2sls", "Alternatively modified 2SLS", Takes.VarOrder) { Regression = new AlternativeTwoStage() },
    ];

    /// <summary>Each unit's first step. Null for the DOLS family, whose units can share controls.</summary>
    public UnitRegression? Regression { get; init; }

    /// <summary>By default, each unit keeps the slopes of its first step.</summary>
    public Func<Dense, Labels, SlopeFit> Solver { get; init; } = (dense, labels) => new DolsFit(dense, labels);

    /// <summary>Whether it weights equations by the inverse long-run covariance.</summary>
    public bool IsGls { get; init; }

    /// <summary>Whether it has one set of slopes for all units.</summary>
    public bool IsPooled { get; init; }

    /// <summary>Whether the units' slopes are summed up by their plain mean, and not by their GLS mean.</summary>
    public bool HasGroupMean => Regression is not null && !IsGls;

    public bool CanBootstrap(PanelShape shape) => shape.Responses == 1 && Regression?.CanBootstrap != false;

    public bool Uses(Takes options) => (Takes & options) != 0;
}
