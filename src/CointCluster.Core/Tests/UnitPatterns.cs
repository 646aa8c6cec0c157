namespace CointCluster.Core.Tests;

/// <summary>A panel's dummies as plain data, with those that several units have in common held once.</summary>
/// <param name="Patterns">The distinct sets of dummies, each as rows of periods, in an order that only their values decide.</param>
/// <param name="OfUnit">Each unit's pattern.</param>
internal sealed record DummyPatterns(double[][][] Patterns, int[] OfUnit)
{
    public int Count => Patterns[0][0].Length;

    /// <summary>Null for a panel without dummies.</summary>
    public static DummyPatterns? Of(PanelSample sample)
    {
        var shape = sample.Shape;
        if (shape.Dummies == 0)
            return null;
        Matrix Dummies(int unit) => sample.Unit(unit).ColumnRange(shape.Width - shape.Dummies, shape.Dummies);
        var order = ColumnOrder.Of(Dummies);
        List<double[][]> patterns = [];
        var ofUnit = new int[shape.Units];
        var previous = -1;
        foreach (var unit in Enumerable.Range(0, shape.Units).Order(order))
        {
            if (previous < 0 || order.Compare(previous, unit) != 0)
                patterns.Add(Dummies(unit).ToRows());
            ofUnit[unit] = patterns.Count - 1;
            previous = unit;
        }

        return new DummyPatterns([.. patterns], ofUnit);
    }

    /// <summary>The dummies of a simulated panel, which has each pattern in the same proportion whatever the units' order.</summary>
    public DummyPatterns ForUnits(int units)
    {
        int[] sorted = [.. OfUnit.Order()];
        return this with { OfUnit = [.. Enumerable.Range(0, units).Select(unit => sorted[(long)unit * sorted.Length / units])] };
    }

    public DummyPatterns Only(int pattern) => new([Patterns[pattern]], [0]);

    /// <summary>By value, so that a simulation serves again.</summary>
    public bool Equals(DummyPatterns? other) => other is not null && OfUnit.SequenceEqual(other.OfUnit) && Values().SequenceEqual(other.Values());

    public override int GetHashCode() => Values().Aggregate(OfUnit.Length, HashCode.Combine);

    /// <summary>Simulated units go round the panel's.</summary>
    public int PatternOf(int unit) => OfUnit[unit % OfUnit.Length];

    private IEnumerable<double> Values() => Patterns.SelectMany(pattern => pattern).SelectMany(row => row);
}
