using CointCluster.Studies;
using static CointCluster.Studies.BreakTrials;

namespace CointCluster.Core.Tests.Studies;

/// <summary>A short form of the study `breaks`. Several designs together have the samples to keep the manual's bounds.</summary>
[Trait("Speed", "Slow")]
public class BreakStudyTests
{
    private const int Samples = 60;

    /// <summary>No single design may hide among the others. A test of size 6% passes this in 99 of 100 runs.</summary>
    private static readonly Bounds EachDesign = Bounds.AtMost(15);

    public static TheoryData<Shift> Shifts => [.. Enum.GetValues<Shift>()];

    [Fact]
    public void False_alarms_keep_their_rate_over_the_whole_horizon()
    {
        FactorDesign[] designs =
        [
            Monitored("plain"), Monitored("persistent"), Monitored("drifting"), Monitored("neighbours"),
            Monitored("plain") with { Missing = MissingPattern.Staggered },
        ];
        var rates = designs.Select((design, index) => FalseAlarms(design, Calibration, Samples, firstSample: index * Samples)).ToList();
        rates.ForEach(rate => EachDesign.HoldShare(rate));
        BreakStudy.AlarmSize.HoldShare(rates.Average());
    }

    [Fact]
    public void A_short_calibration_raises_few_false_alarms() => Bounds.AtMost(10).HoldShare(FalseAlarms(new("plain", 4, 45), calibration: 30, samples: 1_000));

    [Theory]
    [MemberData(nameof(Shifts))]
    public void Breaks_are_found_soon_and_in_the_right_units(Shift shift)
    {
        var detection = Detect(shift, quiet: 10, samples: 20, draws: 79);
        Bounds.AtLeast(90).HoldShare(detection.Found);
        Assert.InRange(detection.MedianDelay, 1, BreakStudy.LongestDelay(shift));
        Bounds.AtLeast(80).HoldShare(detection.NamedRightly);
    }

    [Fact]
    public void The_tests_of_a_common_break_keep_their_size()
    {
        FactorDesign[] designs = [new("plain"), new("persistent"), new("calming"), new("plain", 1)];
        var rates = designs.Select((design, index) => Rejections(design, Samples, draws: 19, firstSample: index * Samples)).ToList();
        Assert.All(rates.SelectMany(both => both), rate => EachDesign.HoldShare(rate));
        BreakStudy.TestSize.HoldShare(rates.Average(both => both[0]));
        BreakStudy.TestSize.HoldShare(rates.Average(both => both[1]));
    }

    [Theory]
    [MemberData(nameof(Shifts))]
    public void They_have_power(Shift shift) => Bounds.AtLeast(50).HoldShare(BreakStudy.PowerAgainst(shift, samples: 10, draws: 19));

    [Fact]
    public void Testing_again_and_again_raises_false_alarms() => Bounds.AtLeast(10).HoldShare(RepeatedRejections(step: 5, samples: 10));
}
