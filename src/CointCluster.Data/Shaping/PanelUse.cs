namespace CointCluster.Data.Shaping;

/// <summary>The work that a panel is read for, so that a selection can be chosen which that work accepts.</summary>
/// <param name="jobs">Makes the jobs for a panel.</param>
internal sealed class PanelUse(Func<PanelHeader, IEnumerable<PanelJob>> jobs)
{
    /// <summary>The use for a caller that names none: the default estimate of a formula, or the default tests of a list of variables.</summary>
    public static readonly PanelUse Usual = new(header => header.Labels switch
    {
        { Responses.Length: 0 } => [new TestJob(header, new TestOptions(TestKind.UnitRoot))],
        { Responses.Length: 1, Equation: null } => [new EstimationJob(header, new EstimationOptions())],
        _ => [],
    });

    public bool Accepts(Panel panel) => Observations(panel) is not null;

    /// <summary>The most observations that any of the jobs would keep; null if one of the jobs refuses the panel.</summary>
    public long? Observations(Panel panel)
    {
        try
        {
            return jobs(panel.Header).SelectMany(job => job.Samples(panel)).DefaultIfEmpty(panel).Max(sample => sample.Sample.Shape.Observations());
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }
}
