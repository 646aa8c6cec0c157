namespace CointCluster.Studies;

/// <summary>The range, with both ends, in which the manual says that a figure lies.</summary>
internal readonly record struct Bounds(double Least, double Most)
{
    /// <summary>Keeps a count that lies on an end, such as 140 of 2,000 at 7%, from leaving by a rounding error.</summary>
    private const double Rounding = 1e-9;

    public static Bounds AtLeast(double least) => new(least, double.PositiveInfinity);

    public static Bounds AtMost(double most) => new(0, most);

    public static Bounds Around(double centre, double distance) => new(centre - distance, centre + distance);

    /// <summary>Whether a figure lies in the range. NaN never does.</summary>
    public bool Hold(double figure) => figure >= Least - Rounding && figure <= Most + Rounding;

    public override string ToString() => double.IsPositiveInfinity(Most) ? $"{Least:0.####} or more" : $"{Least:0.####} to {Most:0.####}";
}
