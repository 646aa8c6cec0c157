namespace CointCluster.Core.Panels;

/// <summary>One of a unit's columns, some periods back.</summary>
internal readonly record struct LagTerm(int Variable, int Lag);

/// <summary>The names that results and messages use.</summary>
/// <param name="Units">The units.</param>
/// <param name="Responses">The left-hand variables.</param>
/// <param name="Regressors">The other integrated variables.</param>
/// <param name="Dummies">The deterministic columns.</param>
/// <param name="Equation">For a structural VAR, whose variables are all of those: the formula's right-hand side.</param>
internal sealed record Labels(string[] Units, string[] Responses, string[] Regressors, string[] Dummies, LagTerm[]? Equation = null)
{
    public static readonly string[] TrendNames = ["constant", "trend"];

    /// <summary>In the order of a unit's columns.</summary>
    public string[] Variables => [.. Regressors, .. Responses, .. Dummies];

    public string Response => string.Join(" + ", Responses);

    public string Formula => $"{Response} ~ {string.Join(" + ", Equation?.Select(Name) ?? Regressors)}".TrimStart();

    public string Name(LagTerm term) => term.Lag == 0 ? Variables[term.Variable] : $"lag({Variables[term.Variable]}, {term.Lag})";

    /// <summary>The terms equation by equation, as in <c>y1:x</c> if there are several.</summary>
    public string[] InEachEquation(string[] terms) => Responses.Length == 1 ? terms : [.. from response in Responses from term in terms select $"{response}:{term}"];
}

/// <summary>All of a panel but its numbers.</summary>
internal sealed record PanelHeader(Labels Labels, string[] Periods, PanelOrigin Origin);

/// <summary>A panel's dimensions. Shared dummies are the same series in every unit.</summary>
internal sealed record PanelShape(int Units, int Periods, int Regressors, int Dummies, bool DummiesShared, int Responses = 1)
{
    /// <summary>Columns for each unit.</summary>
    public int Width => Regressors + Responses + Dummies;

    public int Slopes => Units * Regressors;
}

/// <summary>The numbers of a panel, observed or drawn: for each unit its regressors, its responses and its dummies.</summary>
internal sealed class PanelSample(PanelShape shape, Matrix values)
{
    public PanelSample(PanelShape shape)
        : this(shape, new Matrix(shape.Periods, shape.Units * shape.Width))
    {
    }

    public PanelShape Shape => shape;

    public Matrix Values => values;

    /// <summary>
    /// The known drift of each unit's regressors: zero but in bootstrap draws. The reported constant is
    /// the one that goes with differences net of this drift, so in a draw its true value is known.
    /// </summary>
    public double[] Drift { get; } = new double[shape.Slopes];

    public Matrix Unit(int unit) => values.ColumnRange(unit * shape.Width, shape.Width);

    /// <summary>One regressor, numbered unit by unit as the slopes are.</summary>
    public Matrix Regressor(int slope) => values.Column((slope / shape.Regressors * shape.Width) + (slope % shape.Regressors));

    /// <summary>For each regressor, the first one with the same differences up to scale: itself unless units share it.</summary>
    public int[] OriginalRegressors()
    {
        var differences = new Matrix(shape.Periods - 1, shape.Slopes);
        for (var j = 0; j < shape.Slopes; j++)
            Dense.Serial.Difference(differences.Column(j), Regressor(j), 0);
        return ProportionalColumns.Originals(differences);
    }
}
