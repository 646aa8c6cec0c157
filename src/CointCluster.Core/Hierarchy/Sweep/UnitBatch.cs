using System.Runtime.CompilerServices;

namespace CointCluster.Core.Hierarchy;

/// <summary>The data of up to eight units, which the sampler treats together. A lane without a unit has no rows.</summary>
internal sealed class UnitBatch
{
    /// <summary>The least size of a variable's standard changes. It keeps a unit whose regressor is a plain trend from dividing by zero.</summary>
    private const double LeastSize = 1e-3;

    private readonly ModelColumns _columns;
    private readonly Eights _series, _isRow;

    public UnitBatch(ReadOnlySpan<StandardUnit> units, ModelColumns columns)
    {
        var periods = units[0].Series.Rows;
        _columns = columns;
        var store = new Eights(((columns.Variables + 1) * periods) + (2 * columns.Count) + columns.Equations + columns.Variables + 3);
        var used = 0;
        Eights Take(int length) => store.Slice((used += length) - length, length);
        _series = Take(columns.Variables * periods);
        _isRow = Take(periods);
        Centres = Take(columns.Count);
        Scales = Take(columns.Count);
        Sizes = Take(columns.Equations);
        Opening = Take(columns.Variables);
        var scalars = Take(3);

        First = periods;
        Sizes.Numbers.Fill(1);
        Scales.Numbers.Fill(1);
        for (var lane = 0; lane < units.Length; lane++)
        {
            var unit = units[lane];
            Load(unit, lane);
            First = Math.Min(First, unit.Rows.First);
            End = Math.Max(End, unit.Rows[unit.Rows.Count - 1] + 1);
            scalars[0, lane] = 1;
            scalars[1, lane] = unit.Rows.Count;
            scalars[2, lane] = 1 / unit.GapVariance;
        }

        (IsUnit, Rows, GapPrecision) = (scalars[0], scalars[1], scalars[2]);
    }

    /// <summary>The first period in which some unit has a row.</summary>
    public int First { get; }

    /// <summary>The period after the last such one.</summary>
    public int End { get; }

    /// <summary>1 in the lanes that hold a unit, and 0 in the others.</summary>
    public Eight IsUnit { get; }

    /// <summary>Each unit's number of rows.</summary>
    public Eight Rows { get; }

    /// <summary>One over <see cref="StandardUnit.GapVariance"/>.</summary>
    public Eight GapPrecision { get; }

    /// <summary>Each column less its centre, times its scale, is standardized.</summary>
    public Eights Centres { get; }

    /// <inheritdoc cref="Centres"/>
    public Eights Scales { get; }

    /// <summary>The standard deviation of the changes of each equation's variable.</summary>
    public Eights Sizes { get; }

    /// <summary>Each variable's level in the period before the unit's first row.</summary>
    public Eights Opening { get; }

    /// <summary><see cref="IsRow"/> for the periods from <see cref="First"/> to <see cref="End"/>.</summary>
    public Eights IsRows => _isRow.Slice(First, End - First);

    public static UnitBatch[] Of(StandardPanel panel) => [.. panel.Units.Chunk(Eights.Units).Select(units => new UnitBatch(units, panel.Columns))];

    /// <summary>1 for the units that have a row in a period, and 0 for the others.</summary>
    public Eight IsRow(int period) => _isRow[period];

    /// <summary>Writes the columns of the periods from <see cref="First"/> on, each times its weight, with zeros where a unit has no row.</summary>
    /// <param name="factors">With a column for each period.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void WriteRows(BatchMoments target, ReadOnlySpan<double> weights, in Matrix factors)
    {
        int variables = _columns.Variables, lags = _columns.Lags;
        Matrix.Require(target.Columns == _columns.Count && factors.Rows == _columns.Factors);
        fixed (Eight* series = _series)
        {
            for (var t = First; t < End; t++)
            {
                fixed (Eight* row = target.Row(t - First))
                {
                    var weight = _isRow[t] * weights[t];
                    var cell = row;
                    *cell++ = weight;
                    *cell++ = weight * t;
                    for (var variable = 0; variable < variables; variable++)
                    {
                        var level = series + (t * variables) + variable;
                        *cell++ = weight * level[-variables];
                        for (var lag = 0; lag <= lags; lag++, level -= variables)
                            *cell++ = weight * (*level - level[-variables]);
                    }

                    foreach (var factor in factors.Span(t))
                        *cell++ = weight * factor;
                }
            }
        }
    }

    /// <summary>Writes a weighted sum of the columns but the factors, in the periods of <see cref="IsRows"/>, with zeros where a unit has no row.</summary>
    /// <param name="window">Room for each variable's level at each lag.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Combine(Eights weights, Eights window, Eights target)
    {
        int variables = _columns.Variables, presample = _columns.Presample;
        window.Clear();
        for (var variable = 0; variable < variables; variable++)
        {
            var now = (presample * variables) + variable;
            window[now - variables] = weights[_columns.Level(variable)];
            for (var lag = 0; lag < presample; lag++)
            {
                window[now - (lag * variables)] += weights[_columns.Change(variable, lag)];
                window[now - ((lag + 1) * variables)] -= weights[_columns.Change(variable, lag)];
            }
        }

        target.Convolve(window, _series.Slice((First - presample) * variables, (End - First + presample) * variables), variables);
        Eight constant = weights[ModelColumns.One], trend = weights[ModelColumns.Time];
        var isRow = IsRows;
        for (var row = 0; row < target.Length; row++)
            target[row] = isRow[row] * (target[row] + Eights.Fma(trend, Eights.Of(First + row), constant));
    }

    private void Load(StandardUnit unit, int lane)
    {
        for (var variable = 0; variable < _columns.Variables; variable++)
        {
            var levels = unit.Series.Span(variable);
            for (var t = 0; t < levels.Length; t++)
                _series[(t * _columns.Variables) + variable, lane] = double.IsNaN(levels[t]) ? 0 : levels[t];
            Opening[variable, lane] = levels[unit.Rows.First - 1];
        }

        for (var row = 0; row < unit.Rows.Count; row++)
            _isRow[unit.Rows[row], lane] = 1;
        foreach (var (column, deviation) in unit.Deviations.Index())
        {
            Centres[column, lane] = unit.Means[column];
            Scales[column, lane] = deviation > 0 ? 1 / deviation : 0;
        }

        for (var equation = 0; equation < _columns.Equations; equation++)
            Sizes[equation, lane] = Math.Max(unit.Deviations[_columns.Change(equation, 0)], LeastSize);
    }
}
