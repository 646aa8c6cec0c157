namespace CointCluster.Core;

/// <summary>Which observations a simulated panel lacks. The pattern is the same in every sample.</summary>
public enum MissingPattern
{
    /// <summary>The panel is balanced.</summary>
    None,

    /// <summary>The second third of the units lacks the first quarter of the periods, and the last third lacks the first half.</summary>
    Staggered,

    /// <summary>Each unit lacks up to a fifth of the periods at its start, and again at its end: a fifth of all cells.</summary>
    Ends,

    /// <summary>A fifth of the cells, picked at random.</summary>
    Holes,
}
