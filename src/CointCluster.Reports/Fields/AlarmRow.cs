namespace CointCluster.Reports;

/// <summary>One period of an alarm's path, with the threshold beside it.</summary>
internal sealed record AlarmRow(AlarmPoint Point, double? Threshold)
{
    public static IEnumerable<AlarmRow> Of(Alarm alarm) => alarm.Path.Select(point => new AlarmRow(point, alarm.Threshold));
}
