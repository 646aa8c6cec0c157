namespace CointCluster.Core.Hierarchy;

/// <summary>The current draw of the parameters of one <see cref="UnitBatch"/>.</summary>
internal sealed class UnitParameters(Eights cells, ModelForm form)
{
    /// <summary>Each equation's short-run coefficients, in the order of its terms.</summary>
    public Eights[] Coefficients { get; } =
        [.. form.Equations.Select((terms, equation) => cells.Slice(form.FirstCoefficient(equation), terms.Length))];

    /// <summary>One over the variance of each equation's own shock.</summary>
    public Eights Precisions { get; } = cells.Slice(form.Coefficients, form.Columns.Equations);

    /// <summary>Each regressor's long-run growth.</summary>
    public Eights Drifts { get; } = cells.Slice(form.Coefficients + form.Columns.Equations, form.Columns.Regressors);

    /// <summary>The coefficients of the controls, of any constant and of the regressors.</summary>
    public Eights Relation { get; } = cells.Slice(cells.Length - form.Levels - form.Columns.Regressors, form.Levels + form.Columns.Regressors);

    /// <summary>The end of the <see cref="Relation"/>.</summary>
    public Eights Slopes { get; } = cells.Slice(cells.Length - form.Columns.Regressors, form.Columns.Regressors);

    public static int Cells(ModelForm form) => form.Coefficients + form.Columns.Equations + form.Levels + (2 * form.Columns.Regressors);
}

/// <summary>The current draw of every parameter. It lies in one run of numbers, from which a chain can go on anywhere.</summary>
internal sealed class ChainState
{
    private readonly Eights _units;
    private readonly Matrix _shared;

    public ChainState(ModelForm form, int units, int periods)
    {
        var k = form.Columns.Regressors;
        var each = UnitParameters.Cells(form);
        _units = new Eights(Batches(units) * each);
        Units = [.. Enumerable.Range(0, Batches(units)).Select(batch => new UnitParameters(_units.Slice(batch * each, each), form))];

        _shared = new Matrix(SharedCells(form, periods), 1);
        var used = 0;
        Matrix Take(int length) => _shared.RowRange((used += length) - length, length);
        Means = Take(form.Coefficients);
        Precisions = Take(form.Coefficients);
        MeanSlopes = Take(k);
        SlopePrecision = Take(k * k).Folded(k);
        Weights = Take(periods);
        Factors = form.Columns.Factors == 0 ? new Matrix(0, periods) : Take(form.Columns.Factors * periods).Folded(form.Columns.Factors);
    }

    public UnitParameters[] Units { get; }

    /// <summary>The population's mean of each short-run coefficient.</summary>
    public Matrix Means { get; }

    /// <summary>One over its variance of each.</summary>
    public Matrix Precisions { get; }

    /// <summary>The population's mean slopes.</summary>
    public Matrix MeanSlopes { get; }

    /// <summary>The inverse of its covariance of the slopes.</summary>
    public Matrix SlopePrecision { get; }

    /// <summary>One over each date's volatility, which multiplies all shocks.</summary>
    public Matrix Weights { get; }

    /// <summary>With a column for each date.</summary>
    public Matrix Factors { get; }

    public static int Batches(int units) => (units + Eights.Units - 1) / Eights.Units;

    public static int Length(ModelForm form, int units, int periods) =>
        (Batches(units) * UnitParameters.Cells(form) * Eights.Units) + SharedCells(form, periods);

    public void Save(Span<double> target)
    {
        _shared.Span(0).CopyTo(target);
        _units.Numbers.CopyTo(target[_shared.Rows..]);
    }

    public void Load(ReadOnlySpan<double> saved)
    {
        saved[.._shared.Rows].CopyTo(_shared.Span(0));
        saved.Slice(_shared.Rows, _units.Numbers.Length).CopyTo(_units.Numbers);
    }

    private static int SharedCells(ModelForm form, int periods) =>
        (2 * form.Coefficients) + (form.Columns.Regressors * form.Columns.Equations) + ((1 + form.Columns.Factors) * periods);
}
