namespace CointCluster.Core;

internal static class Methods
{
    /// <summary>Whether the method weights equations by the inverse long-run covariance.</summary>
    public static bool IsGls(this Method method) => method is Method.Dsur or Method.RestrictedDsur;

    /// <summary>Whether the method has one set of slopes for all units.</summary>
    public static bool IsPooled(this Method method) => method is Method.RestrictedDsur or Method.PanelDols;
}
