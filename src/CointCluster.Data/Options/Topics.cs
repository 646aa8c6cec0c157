namespace CointCluster.Data.Options;

/// <summary>The headings of options, in help and in the page's forms.</summary>
internal static class Topics
{
    /// <summary>A topic's heading. A command's own options come first, and have none.</summary>
    public static string? Title(this Topic topic) => topic switch
    {
        Topic.Terms => "Terms of the model",
        Topic.Sample => "Which data",
        Topic.Inference => "Inference",
        Topic.FirstStep => "Leads, lags and controls",
        Topic.LongRun => "Long-run covariance",
        Topic.File => "Reading a file that is not understood",
        Topic.Output => "Output",
        Topic.Hosting => "Where it runs",
        _ => null,
    };
}
