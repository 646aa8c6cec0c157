using CointCluster.Core.Replication;

namespace CointCluster.Core.Tests;

/// <summary>Some of a family's panel tests, by their places, in a sample that has each unit's variables side by side.</summary>
internal sealed record FamilyStatistics(TestFamilySpec Spec, int[] Tests) : Statistic
{
    public override int Width => Tests.Length;

    public override MeasureSample Create()
    {
        var family = Spec.Create();
        return (sample, values) =>
        {
            var panel = family.Prepare(sample.Values);
            foreach (var (i, statistic) in family.PanelStatistics(Tests, panel, family.MeasureAll(panel, forPanel: true)).Index())
                values[i] = statistic.Value;
        };
    }
}

/// <summary>A test of one unit, and the places of its numbers among that unit's figures.</summary>
/// <param name="Case">Its distribution without lags or dummies; null if there is no table of it.</param>
/// <param name="Null">Its hypothesis, given the variable's name.</param>
internal sealed record UnitTest(string Name, NullCase? Case, int Statistic, int Lags, int Rows, Func<string, Hypothesis> Null)
{
    public bool RightTail { get; init; } = Case?.RightTail ?? true;

    /// <summary>For a test that searches for a break, the place of the number of periods before it.</summary>
    public int? Date { get; init; }
}

/// <summary>A test of the panel. Small values reject, unless it says otherwise.</summary>
internal abstract record PanelTest(string Name, bool RightTail)
{
    /// <summary>The degrees of freedom for a number of units, if it is about chi-square.</summary>
    public Func<int, int>? Df { get; init; }
}

/// <summary>A function of the figures' means over units.</summary>
internal sealed record MeanTest(string Name, Func<double[], double> OfMeans, bool RightTail = false) : PanelTest(Name, RightTail)
{
    /// <summary>Whether the statistic has its authors' centre and scale already, but for the root of N. If not, simulation gives them.</summary>
    public bool IsStandardized { get; init; }
}

/// <summary>Minus twice the sum of the logarithms of one unit test's p-values.</summary>
internal sealed record FisherTest(string Name, int UnitTest) : PanelTest(Name, RightTail: true);

/// <summary>A statistic in which the units meet before they are summed up, so that its null takes whole simulated panels.</summary>
internal sealed record WholePanelTest(string Name, Func<Matrix, PanelStatistic> Of, bool RightTail = false) : PanelTest(Name, RightTail)
{
    /// <summary>Whether the statistic is a mean over units, whose distribution has a limit in their number.</summary>
    public bool IsMean { get; init; }

    /// <summary>The test's null distribution for a number of units and of periods, if that needs no simulation.</summary>
    public Func<int, int, PanelNull>? KnownNull { get; init; }
}

/// <summary>A panel test's statistic, before it is standardized.</summary>
/// <param name="Lags">The lags that it used, where one number says that.</param>
internal readonly record struct PanelStatistic(double Value, int? Lags = null);

/// <summary>A panel test's figures as its authors define them, and as other programs print them.</summary>
/// <param name="Raw">Before it is standardized.</param>
/// <param name="Z">Standardized by published moments, where that differs from the statistic reported.</param>
internal readonly record struct PublishedForm(double Raw, double? Z = null);

/// <summary>What a bootstrap has to imitate, so that a family's null holds in its draws.</summary>
/// <param name="Series">The panel, or combinations of its variables that give the same statistics.</param>
/// <param name="Integrated">For each variable, whether it has a unit root. The others are stationary.</param>
/// <param name="OwnLagsOnly">For each, whether the other variables' past has no part in it.</param>
internal sealed record NullModel(Matrix Series, bool[] Integrated, bool[] OwnLagsOnly)
{
    /// <summary>The largest root of the stationary series.</summary>
    public double RootCap { get; init; } = 0.99;
}
