using System.Text.Json.Nodes;

namespace CointCluster.Tests;

/// <summary>A recorded release. Today's build answers as it did, unless a subclass says what has changed since.</summary>
internal class Release(string commit)
{
    public static readonly Release First = new FirstRelease();

    public static readonly Release Second = new("bb90543");

    public static readonly Release[] All = [First, Second];

    public string Commit => commit;

    public static Release Of(string commit) => All.Single(release => release.Commit == commit);

    /// <summary>The command line that selects this release's methods today.</summary>
    public virtual string Command(string recorded) => recorded;

    /// <summary>The request's body that selects this release's methods today.</summary>
    public virtual string Body(string recorded) => recorded;

    /// <summary>Takes out of an answer, the release's or today's, what was corrected or added since.</summary>
    public virtual JsonNode? WithoutChanges(JsonNode? answer) => answer;

    /// <summary>The lines of standard error that must not have changed.</summary>
    public virtual IEnumerable<string> Messages(string error) => error.Split('\n');

    /// <summary>Asserts that today's table for reading holds the recorded one.</summary>
    public virtual void HoldsAsText(string recorded, string now) => Recorded.HoldsAsText(recorded, now);

    /// <summary>Takes out of CSV the kinds of rows that were added since.</summary>
    public virtual string WithoutAddedRows(string csv) => csv;
}
