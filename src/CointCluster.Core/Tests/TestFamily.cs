namespace CointCluster.Core.Tests;

/// <summary>A family of tests as plain data.</summary>
/// <param name="Variables">One for unit roots; more for cointegration.</param>
/// <param name="Trend">The deterministic terms.</param>
/// <param name="Drift">Whether the regressors drift.</param>
/// <param name="Lags">Null to choose from the data.</param>
internal sealed record TestFamilySpec(int Variables, Trend Trend, bool Drift, int? Lags)
{
    public TestFamily Create() => Variables == 1 ? new UnitRootTests(this) : new CointegrationTests(this);
}

/// <summary>A test of one unit, and the places of its numbers among that unit's figures.</summary>
internal sealed record UnitTest(string Name, NullCase Case, int Statistic, int Lags, int Rows, Func<string, Hypothesis> Null);

/// <summary>A test of the panel. Small values reject, unless it says otherwise.</summary>
/// <param name="Name">Its name.</param>
/// <param name="OfMeans">The statistic, if it is a function of the figures' means over units.</param>
/// <param name="RightTail">Whether large values reject.</param>
/// <param name="ChiSquareDf">Its degrees of freedom for a number of units, if it is chi-square.</param>
internal sealed record PanelTest(string Name, Func<double[], double>? OfMeans = null, bool RightTail = false, Func<int, int>? ChiSquareDf = null);

/// <summary>The tests of one null hypothesis, on one reusable workspace. A panel has each unit's variables side by side, the response first.</summary>
internal abstract class TestFamily(TestFamilySpec spec)
{
    private Scratch _figures;

    public TestFamilySpec Spec => spec;

    /// <summary>How many figures a unit has.</summary>
    public abstract int Width { get; }

    public abstract UnitTest[] UnitTests { get; }

    /// <summary>The last is the one whose null distribution takes whole simulated panels.</summary>
    public abstract PanelTest[] PanelTests { get; }

    public abstract Hypothesis PanelNull(string term);

    /// <summary>The fewest periods that its regressions need.</summary>
    public abstract long FewestPeriods(bool panel);

    /// <summary>The number of units at which to simulate the last panel test.</summary>
    public virtual int SimulatedUnits(int units) => units;

    /// <param name="unit">The unit's variables.</param>
    /// <param name="figures">Where its figures go.</param>
    /// <param name="forPanel">Whether to go on to those that only panel tests use.</param>
    /// <exception cref="InvalidInputException">The unit cannot be tested; the message need not name it.</exception>
    public abstract void Measure(in Matrix unit, Span<double> figures, bool forPanel);

    /// <summary>A panel test that is no function of the means. The last needs no figures.</summary>
    public abstract double Whole(int test, in Matrix panel, in Matrix figures);

    /// <summary>One column for each unit, valid until the next call.</summary>
    public Matrix MeasureAll(in Matrix panel, Func<int, string> unitName, bool forPanel)
    {
        var figures = _figures.Zeros(Width, panel.Columns / spec.Variables);
        for (var unit = 0; unit < figures.Columns; unit++)
        {
            try
            {
                Measure(panel.ColumnRange(unit * spec.Variables, spec.Variables), figures.Span(unit), forPanel);
            }
            catch (InvalidInputException error)
            {
                throw new InvalidInputException($"In {unitName(unit)}, {error.Message}");
            }
        }

        return figures;
    }

    /// <summary>Each panel test's statistic, before it is standardized.</summary>
    public void PanelStatistics(in Matrix panel, in Matrix figures, Span<double> statistics)
    {
        var means = Means(figures);
        for (var test = 0; test < PanelTests.Length; test++)
            statistics[test] = PanelTests[test].OfMeans?.Invoke(means) ?? Whole(test, panel, figures);
    }

    public static double[] Means(in Matrix figures)
    {
        var means = new double[figures.Rows];
        for (var unit = 0; unit < figures.Columns; unit++)
        {
            for (var i = 0; i < means.Length; i++)
                means[i] += figures[i, unit] / figures.Columns;
        }

        return means;
    }
}
