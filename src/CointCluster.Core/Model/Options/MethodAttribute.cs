namespace CointCluster.Core;

/// <summary>The kinds of model that only some methods take.</summary>
[Flags]
internal enum Takes
{
    Nothing = 0,
    SeveralResponses = 1 << 0,
    RestrictedTrend = 1 << 1,
}

/// <summary>What users see of a <see cref="Method"/>.</summary>
/// <param name="name">Its name on the command line and in results.</param>
/// <param name="title">Its name in sentences.</param>
/// <param name="takes">The kinds of model that the method takes.</param>
[AttributeUsage(AttributeTargets.Field)]
internal sealed class MethodAttribute(string name, string title, Takes takes = Takes.Nothing) : Attribute
{
    public string Name => name;

    public string Title => title;

    public Takes Takes => takes;
}
