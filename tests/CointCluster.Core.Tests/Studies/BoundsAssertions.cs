using System.Runtime.CompilerServices;
using CointCluster.Studies;

namespace CointCluster.Core.Tests.Studies;

internal static class BoundsAssertions
{
    /// <summary>Asserts that a share, as a percentage, lies within the bounds.</summary>
    public static void HoldShare(this Bounds bounds, double share, [CallerArgumentExpression(nameof(share))] string what = "") =>
        Assert.True(bounds.Hold(100 * share), $"{what} is {100 * share:F1}%, and not {bounds}.");
}
