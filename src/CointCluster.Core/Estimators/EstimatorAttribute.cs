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

/// <summary>How the units' first steps become slopes.</summary>
internal enum Solver
{
    /// <summary>Each unit keeps its own.</summary>
    EachUnit,
    Pooled,
    Gls,
    PooledGls,
}

/// <summary>Registers a <see cref="Method"/> as three stages: each unit's first step, the covariance across units, and the solve.</summary>
/// <param name="name">Its name on the command line and in results.</param>
/// <param name="title">Its name in sentences.</param>
/// <param name="takes">The options that it uses.</param>
/// <param name="solver">Its last stage.</param>
[AttributeUsage(AttributeTargets.Field)]
internal class EstimatorAttribute(string name, string title, Takes takes, Solver solver = Solver.EachUnit) : Attribute
{
    public string Name => name;

    public string Title => title;

    public Takes Takes => takes;

    public Solver Solver => solver;

    /// <summary>Each unit's first step. Null for the DOLS family, whose units can share controls.</summary>
    public virtual UnitRegression? Regression => null;

    /// <summary>Whether it weights equations by the inverse long-run covariance.</summary>
    public bool IsGls => solver is Solver.Gls or Solver.PooledGls;

    /// <summary>Whether it has one set of slopes for all units.</summary>
    public bool IsPooled => solver is Solver.Pooled or Solver.PooledGls;

    /// <summary>Whether the units' slopes are summed up by their plain mean, and not by their GLS mean.</summary>
    public bool HasGroupMean => Regression is not null && !IsGls;

    public bool CanBootstrap(PanelShape shape) => shape.Responses == 1 && Regression?.CanBootstrap != false;

    public bool Uses(Takes options) => (takes & options) != 0;
}

/// <summary>Registers a method whose first step is a regression of its own.</summary>
[AttributeUsage(AttributeTargets.Field)]
internal sealed class EstimatorAttribute<TRegression>(string name, string title, Takes takes, Solver solver = Solver.EachUnit)
    : EstimatorAttribute(name, title, takes, solver)
    where TRegression : UnitRegression, new()
{
    public override UnitRegression Regression { get; } = new TRegression();
}
