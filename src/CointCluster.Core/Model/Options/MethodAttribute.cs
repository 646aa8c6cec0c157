namespace CointCluster.Core;

/// <summary>What users see of a <see cref="Method"/>.</summary>
/// <param name="name">The method's name on the command line and in results.</param>
[AttributeUsage(AttributeTargets.Field)]
internal sealed class MethodAttribute(string name, string title) : Attribute
{
    public string Name => name;

    public string Title => title;
}
