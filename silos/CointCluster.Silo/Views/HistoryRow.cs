using CointCluster.Contracts;
using CointCluster.Reports;

namespace CointCluster.Silo.Views;

/// <summary>One result of a tracked model, as a row of its history.</summary>
internal sealed class HistoryRow(ModelState state)
{
    public ModelStatus Status => state.Status;

    public string? First => state.Result?.Sample.First;

    public string? Last => state.Result?.Sample.Last;

    public string Awaiting => string.Join(", ", state.Awaiting);

    public string? Error => state.Error;

    public string? Alarm => state.Alarm is { } alarm ? AlarmReport.Brief(alarm) : null;

    public long Sequence => state.Sequence;

    public long? DataVersion => state.DataVersion;

    public int? Units => state.Result?.Sample.Units;

    public double? Slope => state.Result?.Headline?.Estimate;

    public double? CiLow => state.Result?.Headline?.Interval.Low;

    public double? CiHigh => state.Result?.Headline?.Interval.High;

    public double? HomogeneityP => state.IsComplete ? state.Result?.HomogeneityPValue : null;

    /// <summary>The columns of a history: that of the alarm only if one of the states has an alarm.</summary>
    internal static Field[] Columns(IEnumerable<ModelState> states) =>
        Array.FindAll(Field.Columns(typeof(HistoryRow)), column => column.Name != "alarm" || states.Any(state => state.Alarm is not null));
}
