using System.Text;

namespace CointCluster.Core;

/// <summary>Files built into the assembly of an owner.</summary>
internal static class Embedded
{
    public static string Text(Type owner, string name) => Encoding.UTF8.GetString(Bytes(owner, name));

    public static byte[] Bytes(Type owner, string name)
    {
        using var stream = owner.Assembly.GetManifestResourceStream(name) ?? throw new InvalidOperationException($"{name} is missing.");
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
