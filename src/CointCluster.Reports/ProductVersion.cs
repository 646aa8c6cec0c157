using System.Reflection;

namespace CointCluster.Reports;

/// <summary>The version of this build of CointCluster.</summary>
internal static class ProductVersion
{
    /// <summary>The version and the commit, as in <c>0.2.17+1a2b3c4d5e</c>.</summary>
    public static readonly string Text =
        typeof(ProductVersion).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion ?? "of an unknown version";
}
