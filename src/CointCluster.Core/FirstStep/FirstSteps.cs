namespace CointCluster.Core.FirstStep;

/// <summary>What a unit's own regression chose. The default is that of a regression with nothing to choose.</summary>
/// <param name="Order">The order of the regression's autoregression or VAR.</param>
/// <param name="ReportedTerms">Each equation's deterministic terms that belong to the long-run relation; null for all.</param>
internal readonly record struct UnitChoices(double Bandwidth, int Order, (int First, int Count)? ReportedTerms);

/// <summary>Every unit's first step: its regressors and errors cleared of the controls, and its own slopes.</summary>
/// <remarks>It is a workspace, which the next <see cref="Reset"/> overwrites.</remarks>
internal sealed class FirstSteps
{
    private Scratch _x, _errors, _present, _slopes, _roots, _covariances, _variances, _termsOfX, _terms, _inverseMoments, _dynamics;

    public int Units { get; private set; }

    public int Rows { get; private set; }

    /// <summary>Slopes for each unit.</summary>
    public int K { get; private set; }

    public int Slopes => Units * K;

    /// <summary>The purged regressors, unit by unit. Units of several equations have none.</summary>
    public Matrix X { get; private set; }

    /// <summary>The residuals of purged y on purged x, in the first equation; all zero for a unit that fits exactly.</summary>
    public Matrix Errors { get; private set; }

    /// <summary>In an unbalanced panel, 1 on each unit's own rows, and 0 on the others, as x and the errors are. No columns if balanced.</summary>
    public Matrix Present { get; private set; }

    /// <summary>Each unit's own slopes, as a column.</summary>
    public Matrix UnitSlopes { get; private set; }

    /// <summary>The Cholesky factors of the units' x'x side by side, with zeros above their diagonals.</summary>
    public Matrix Roots { get; private set; }

    /// <summary>For units of several equations, in place of <see cref="X"/> and <see cref="Roots"/>: their slopes' covariances, side by side.</summary>
    public Matrix Covariances { get; private set; }

    /// <summary>For regressions that measure their own: the errors' long-run variances, by equation and unit.</summary>
    public Matrix Variances { get; private set; }

    /// <summary>Each unit's deterministic coefficients at its own slopes.</summary>
    public Matrix Terms { get; private set; }

    /// <summary>For each slope, the deterministic coefficients of its regressor on the controls.</summary>
    public Matrix TermsOfX { get; private set; }

    /// <summary>The deterministic terms' diagonal of the controls' inverse moments; zero for a redundant term.</summary>
    public Matrix InverseMoments { get; private set; }

    /// <summary>For ARDL regressions: the triangular root of all their columns, with the deterministic terms' record below it, side by side.</summary>
    public Matrix Dynamics { get; private set; }

    public UnitChoices[] Choices { get; private set; } = [];

    /// <summary>Shapes all parts, for the units to fill.</summary>
    /// <remarks>Without series, <see cref="X"/> and <see cref="Errors"/> have no rows.</remarks>
    public FirstSteps Reset(Specification spec, int units, int? slopesPerUnit = null, bool withSeries = true)
    {
        Units = units;
        Rows = spec.Rows;
        K = slopesPerUnit ?? spec.SlopesPerUnit;
        var regressors = spec.Shape.Responses == 1 ? Slopes : 0;

        X = _x.Shape(withSeries ? Rows : 0, regressors);
        Roots = _roots.Packed(K, regressors);
        Covariances = _covariances.Packed(K, Slopes - regressors);
        Errors = _errors.Shape(withSeries ? Rows : 0, units);
        Present = _present.Shape(Rows, spec.Shape.Coverage is null ? 0 : units);
        UnitSlopes = _slopes.Packed(K, units);
        Variances = _variances.Packed(spec.Shape.Responses, units);
        Terms = _terms.Packed(spec.TermsPerUnit, units);
        TermsOfX = _termsOfX.Packed(spec.TermsPerUnit, Slopes);
        InverseMoments = _inverseMoments.Packed(spec.TermsPerUnit, units);
        var dynamic = spec.Ardl?.Columns() ?? 0;
        Dynamics = _dynamics.Packed(dynamic + spec.TermsPerUnit, dynamic * units);
        if (Choices.Length != units)
            Choices = new UnitChoices[units];
        return this;
    }

    public Matrix UnitX(int unit) => X.ColumnRange(unit * K, K);

    public Matrix Root(int unit) => Roots.ColumnRange(unit * K, K);

    /// <summary>Writes a unit's regressors and errors, which lie on the given periods.</summary>
    public void SetSeries(int unit, RowSet rows, in Matrix x, in Matrix errors)
    {
        var regressors = X.ColumnRange(unit * x.Columns, x.Columns);
        if (Present.Columns == 0)
        {
            x.CopyTo(regressors);
            errors.CopyTo(Errors.Column(unit));
            return;
        }

        rows.Scatter(x, regressors);
        rows.Scatter(errors, Errors.Column(unit));
        rows.Mark(Present.Span(unit));
    }

    /// <summary>The parts of the first steps that are not series. Each part has the same number of columns for every unit.</summary>
    public Matrix[] SmallParts() => [UnitSlopes, Roots, Covariances, Variances, Terms, TermsOfX, InverseMoments, Dynamics];

    /// <summary>One unit's columns of <see cref="SmallParts"/>.</summary>
    public IEnumerable<Matrix> SmallBlocks(int unit) =>
        from part in SmallParts()
        let width = part.Columns / Units
        select part.ColumnRange(unit * width, width);

    /// <summary>Writes the units' own slopes into one column, unit by unit.</summary>
    public void StackSlopes(in Matrix target) => UnitSlopes.CopyTo(target.Folded(K));
}
