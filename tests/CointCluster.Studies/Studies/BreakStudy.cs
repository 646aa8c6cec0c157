using static CointCluster.Studies.BreakTrials;

namespace CointCluster.Studies;

/// <summary>The size and power of the alarm, and of the tests of a past break.</summary>
internal static class BreakStudy
{
    /// <summary>False alarms, in percent, where the later periods are like those of a calibration of 100.</summary>
    public static readonly Bounds AlarmSize = new(2.5, 8);

    /// <summary>The size, in percent, of the sup-Wald tests.</summary>
    public static readonly Bounds TestSize = new(3, 8);

    private static readonly int[] QuietPeriods = [0, 10, 25];

    public static Study Study => new("breaks", Sizes, OtherCalibrations, Detections, Power, RepeatedTests);

    private static Table Sizes => new(
        "False alarms and the size of the tests of a break (docs/breaks.md)",
        "World | False alarms | `sup-wald` | `sup-wald-constants`",
        2_000,
        [
            SizeRow("`plain`", new("plain"), Starred(AlarmSize), Starred(TestSize)),
            SizeRow("`persistent`", new("persistent"), Starred(AlarmSize), Starred(TestSize)),
            SizeRow("`drifting`", new("drifting"), Starred(AlarmSize), AtMostEight),
            SizeRow("`neighbours`", new("neighbours"), Starred(AlarmSize), AtMostEight),
            SizeRow("`plain`, with staggered starts", new("plain") { Missing = MissingPattern.Staggered }, Starred(AlarmSize), AtMostEight),
            SizeRow("`plain`, with one unit", new("plain", 1), AtMostEight, AtMostEight),
            SizeRow("`plain`, with three regressors", new("plain") { Regressors = 3 }, AtMostEight, AtMostEight),
            SizeRow("`moving-average`", new("moving-average"), AtMostEight, AtMostEight),
            SizeRow("`calming`", new("calming"), AtMostEight, Starred(TestSize)),
            SizeRow("`stirring`", new("stirring"), KnownFailure, AtMostEight),
            SizeRow("`crisis`", new("crisis"), AtMostEight, AtMostEight),
            SizeRow("`global-trend`, where y and x are not cointegrated by themselves", new("global-trend"), KnownFailure, KnownFailure),
        ]);

    private static Table OtherCalibrations => new(
        "False alarms after short calibrations (docs/breaks.md)",
        "World | Calibration | Horizon | False alarms",
        1_000,
        [
            CalibrationRow("`plain`, with 4 units", new("plain", 4, 45), 30, most: 10),
            CalibrationRow("`persistent`", new("persistent"), 40, most: 12),
            CalibrationRow("`crisis`", Monitored("crisis"), 70, most: 12),
        ])
    { IsInProse = true };

    private static Table Detections => new(
        "Breaks that the alarm finds (docs/breaks.md)",
        "Break | Found | Median delay | Named units that broke | The first named broke | Units named",
        500,
        [
            DetectionRow("Five constants shift by 4", Shift.Constants), DetectionRow("Ten slopes move by 0.5, with no jump in y", Shift.Slopes),
            DetectionRow("All constants shift by 4", Shift.Shared),
        ]);

    private static Table Power => new(
        "Power against a break in the middle of 150 periods (docs/breaks.md)",
        "Test | Five constants | Ten slopes | All constants",
        500,
        [new("`sup-wald`", samples => Enum.GetValues<Shift>().Select(shift => Cell.Percent(PowerAgainst(shift, samples, draws: 39), Bounds.AtLeast(50))))])
    { IsInProse = true };

    private static Table RepeatedTests => new(
        "Testing again in each of 50 periods (docs/breaks.md)",
        "Test | False alarms",
        500,
        [new("`sup-wald`", samples => [Cell.Percent(RepeatedRejections(step: 1, samples), Bounds.AtLeast(10))])])
    { IsInProse = true };

    private static Demand AtMostEight => new(Bounds.AtMost(8), IsStarred: false);

    private static Demand KnownFailure => new(null, IsStarred: false);

    /// <summary>The most periods that the alarm may take, in the median, to find a break.</summary>
    public static int LongestDelay(Shift shift) => shift == Shift.Slopes ? 20 : 10;

    /// <summary>How often <c>sup-wald</c> finds a break in the middle of 150 periods.</summary>
    public static double PowerAgainst(Shift shift, int samples, int draws) => Rejections(Monitored("plain"), samples, draws, new PanelBreak(shift, 75))[0];

    private static Demand Starred(Bounds bounds) => new(bounds, IsStarred: true);

    private static Row SizeRow(string label, FactorDesign design, Demand alarm, Demand tests) => new(label, samples =>
    [
        alarm.Judge(FalseAlarms(design with { Periods = Calibration + Horizon }, Calibration, alarm.Samples(samples))),
        .. Rejections(design, tests.Samples(samples), draws: 39).Select(tests.Judge),
    ]);

    private static Row CalibrationRow(string label, FactorDesign design, int calibration, double most) => new(
        $"{label} | {calibration} | {design.Periods - calibration}",
        samples => [Cell.Percent(FalseAlarms(design, calibration, samples), Bounds.AtMost(most))]);

    private static Row DetectionRow(string label, Shift shift) => new(label, samples =>
    {
        var trials = Array.ConvertAll(QuietPeriods, quiet => (Quiet: quiet, Outcome: Detect(shift, quiet, samples, draws: 199)));
        Cell Each(Func<Detection, int, Cell> cell) => Cell.Join(", ", Array.ConvertAll(trials, trial => cell(trial.Outcome, trial.Quiet)));
        return
        [
            // A slope that turns halfway through the horizon has less time to show.
            Each((detection, quiet) => Cell.Percent(detection.Found, Bounds.AtLeast(quiet < Horizon / 2 ? 90 : 80), "F0")),
            Each((detection, _) => Cell.Of(detection.MedianDelay, "F0", new(1, LongestDelay(shift)))),
            Each((detection, _) => Cell.Percent(detection.NamedRightly, Bounds.AtLeast(80), "F0")),
            Each((detection, _) => Cell.Percent(detection.FirstRight, format: "F0")),
            Each((detection, _) => Cell.Of(detection.Named, "F1")),
        ];
    });

    /// <summary>What is asked of a size: its bounds, or none for a known failure, which is set in bold. One with no star has half the samples.</summary>
    private sealed record Demand(Bounds? Bounds, bool IsStarred)
    {
        public int Samples(int whole) => IsStarred ? whole : (whole + 1) / 2;

        public Cell Judge(double share)
        {
            var cell = Cell.Percent(share, Bounds);
            return cell with { Text = Bounds is null ? $"**{cell.Text}**" : IsStarred ? $"{cell.Text}*" : cell.Text };
        }
    }
}
