using CointCluster.Studies;

namespace CointCluster.Core.Tests.Studies;

/// <summary>A short form of the study `analysis`, on small panels, with the manual's bounds.</summary>
[Trait("Speed", "Slow")]
public class AnalysisStudyTests
{
    private const int Samples = 40, Draws = 39;

    [Fact]
    public void The_leading_interval_covers_the_true_slope()
    {
        FactorDesign[] designs = [new("plain", 4, 40), new("plain", 8, 45), new("different-slopes", 8, 45), new("global-trend", 8, 45)];
        var verdicts = designs.Select((design, index) => AnalysisStudy.Verdicts(design, Samples, Draws, firstSample: index * Samples)).ToList();
        Bounds.AtLeast(90).HoldShare(verdicts.Average(design => design.Share(verdict => verdict.Covers)));
        verdicts.ForEach(design => Bounds.AtLeast(80).HoldShare(design.Share(verdict => verdict.Covers)));
        Bounds.AtMost(20).HoldShare(verdicts[..2].Average(design => design.Share(verdict => verdict.Support != Support.Sound)));
    }

    [Theory]
    [InlineData("spurious")]
    [InlineData("stationary-x")]
    public void No_slope_is_trusted_where_none_is_identified(string name) =>
        Bounds.AtLeast(90).HoldShare(AnalysisStudy.Verdicts(new FactorDesign(name), 20, Draws).Share(verdict => verdict.Support == Support.None));
}
