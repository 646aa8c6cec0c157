namespace CointCluster.Core.Tests;

/// <summary>Tests of one unit whose statistic is the least Dickey-Fuller t ratio over the dates of one break.</summary>
internal abstract class BreakSearch(TestFamilySpec spec) : TestFamily(spec)
{
    /// <summary>The share of the periods that each regime has at least.</summary>
    public const double Trimming = 0.15;

    protected const int ShortestSample = 20;

    /// <summary>A longer sample is searched at every second date, or every third, and so on.</summary>
    private const int MostDates = 500;

    /// <summary>The places of one test's figures, after those of the tests before it.</summary>
    private const int Statistic = 0, Lags = 1, Date = 2, Figures = 3;

    public override int Width => Figures * UnitTests.Length;

    public override PanelTest[] PanelTests => [];

    /// <summary>Each draw is a whole search, whose distribution has all but settled by this length.</summary>
    public override (int Draws, int Periods) LargestNull => (2_000, 150);

    public override Hypothesis PanelNull(string term) => throw new NotSupportedException("These are tests of one unit.");

    /// <param name="hypothesis">Its null, given the variable's name.</param>
    protected static UnitTest Declare(int place, string name, Func<string, Hypothesis> hypothesis) =>
        new(name, null, (place * Figures) + Statistic, (place * Figures) + Lags, Rows: 0, hypothesis) { RightTail = false, Date = (place * Figures) + Date };

    /// <summary>Writes the figures of one test.</summary>
    /// <param name="ratio">The t ratio and its lags, given the periods of the first regime. Null if that regression is singular.</param>
    protected static void Search(int periods, UnitTest test, Span<double> figures, Func<int, (double T, int Lags)?> ratio)
    {
        var first = (int)Math.Ceiling(Trimming * periods);
        var last = periods - first;
        var step = 1 + ((last - first) / MostDates);
        figures[test.Statistic] = double.PositiveInfinity;
        for (var before = first; before <= last; before += step)
        {
            if (ratio(before) is not var (t, lags) || t >= figures[test.Statistic])
                continue;
            figures[test.Statistic] = t;
            figures[test.Lags] = lags;
            figures[test.Date ?? 0] = before;
        }

        ModelOptions.Require(double.IsFinite(figures[test.Statistic]), "the fit is exact, or a regressor repeats the others. Remove a variable.");
    }
}
