namespace CointCluster.Core.Tests;

/// <summary>All that a unit's null distribution depends on.</summary>
/// <param name="Periods">Its one run.</param>
/// <param name="Dummies">Its dummies on those periods, as columns.</param>
internal sealed record UnitPattern(Stretch Periods, double[][] Dummies)
{
    public Matrix DummyColumns() => Algebra.Build(Periods.Length, Dummies.Length, (t, j) => Dummies[j][t]);

    /// <summary>Compares patterns by value, so that a simulation serves again.</summary>
    public bool Equals(UnitPattern? other) => other is not null && Periods == other.Periods && Values().SequenceEqual(other.Values());

    public override int GetHashCode() => Values().Aggregate(Periods.GetHashCode(), HashCode.Combine);

    private IEnumerable<double> Values() => Dummies.SelectMany(dummy => dummy);
}

/// <summary>The units' periods and dummies as plain data, with those that several units have in common held once.</summary>
/// <param name="Patterns">The distinct ones, in an order that only their values decide.</param>
/// <param name="OfUnit">Each unit's pattern.</param>
/// <param name="Unbalanced">Whether their periods differ.</param>
internal sealed record UnitPatterns(UnitPattern[] Patterns, int[] OfUnit, bool Unbalanced)
{
    /// <summary>A sample's patterns; null for a balanced panel without dummies.</summary>
    public static UnitPatterns? Of(PanelSample sample)
    {
        var shape = sample.Shape;
        if (shape is { Dummies: 0, Coverage: null })
            return null;
        Matrix Dummies(int unit) => shape.LongestRun(unit).Of(sample.Unit(unit).ColumnRange(shape.Width - shape.Dummies, shape.Dummies));
        var ordered = Enumerable.Range(0, shape.Units)
            .OrderBy(unit => (shape.LongestRun(unit).Start, shape.LongestRun(unit).End))
            .ThenBy(unit => unit, ColumnOrder.Of(Dummies));

        List<UnitPattern> patterns = [];
        var ofUnit = new int[shape.Units];
        foreach (var unit in ordered)
        {
            var pattern = new UnitPattern(shape.LongestRun(unit), Dummies(unit).T.ToRows());
            if (patterns.Count == 0 || patterns[^1] != pattern)
                patterns.Add(pattern);
            ofUnit[unit] = patterns.Count - 1;
        }

        return new UnitPatterns([.. patterns], ofUnit, shape.Coverage is not null);
    }

    /// <summary>The patterns of a simulated panel, which has each in the same proportion whatever the units' order.</summary>
    public UnitPatterns ForUnits(int units)
    {
        int[] sorted = [.. OfUnit.Order()];
        return this with { OfUnit = [.. Enumerable.Range(0, units).Select(unit => sorted[(long)unit * sorted.Length / units])] };
    }

    /// <summary>One pattern as a balanced panel of its length has it.</summary>
    public UnitPatterns? Only(int pattern) => Patterns[pattern] is { Dummies.Length: > 0 } own
        ? new([own with { Periods = new Stretch(0, own.Periods.Length) }], [0], Unbalanced: false)
        : null;

    public bool Equals(UnitPatterns? other) => other is not null && OfUnit.SequenceEqual(other.OfUnit) && Patterns.SequenceEqual(other.Patterns);

    public override int GetHashCode() => HashCode.Combine(OfUnit.Length, Patterns.Length, Patterns[0]);

    /// <summary>Simulated units go round the panel's.</summary>
    public int PatternOf(int unit) => OfUnit[unit % OfUnit.Length];
}
