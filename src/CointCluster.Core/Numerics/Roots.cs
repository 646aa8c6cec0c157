namespace CointCluster.Core.Numerics;

internal static class Roots
{
    /// <summary>floor(n^(1/3)) in whole numbers, so that 64 gives 4.</summary>
    public static int Cube(int n)
    {
        var root = 0;
        while ((long)(root + 1) * (root + 1) * (root + 1) <= n)
            root++;
        return root;
    }
}
