namespace CointCluster.Core;

internal static class Embedded
{
    /// <summary>A text file built into the assembly of <paramref name="owner"/>.</summary>
    public static string Text(Type owner, string name)
    {
        using var reader = new StreamReader(owner.Assembly.GetManifestResourceStream(name) ?? throw new InvalidOperationException($"{name} is missing."));
        return reader.ReadToEnd();
    }
}
