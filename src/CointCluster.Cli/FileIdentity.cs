namespace CointCluster.Cli;

/// <summary>Tells whether two paths name one file: through symbolic or hard links, another letter case, or a second mount.</summary>
internal static class FileIdentity
{
    /// <summary>The most symbolic links that are followed in one path, as on Linux.</summary>
    private const int MostLinks = 40;

    /// <summary>How paths are compared. The usual file systems of Windows and macOS ignore case.</summary>
    private static readonly StringComparer Names =
        OperatingSystem.IsWindows() || OperatingSystem.IsMacOS() ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;

    /// <summary>Whether writing to one path would change what lies at the other. Neither needs to exist yet.</summary>
    public static bool AreSame(string written, string other)
    {
        var target = Resolve(written);
        var source = Resolve(other);
        return Names.Equals(target.FullName, source.FullName) || (LookAlike(target, source) && ShareLock(target, source));
    }

    /// <summary>Whether a path leads to stored bytes, and not to a terminal, a pipe or nothing.</summary>
    public static bool HasContent(string path) => HasContent(Resolve(path));

    private static bool HasContent(FileInfo file) => file is { Exists: true, Length: > 0 };

    private static FileInfo Resolve(string path)
    {
        var links = MostLinks;
        return new FileInfo(WithoutLinks(Path.GetFullPath(path), ref links));
    }

    /// <summary>Follows the symbolic links in every part of a rooted path, also one whose target does not exist yet.</summary>
    private static string WithoutLinks(string path, ref int links)
    {
        if (Path.GetDirectoryName(path) is not { } parent)
            return path;

        // The parent has no link left in it, so a `..` can be taken out as text.
        var folder = WithoutLinks(parent, ref links);
        var entry = Path.GetFullPath(Path.Combine(folder, Path.GetFileName(path)));
        return new FileInfo(entry).LinkTarget is { } target && links-- > 0 ? WithoutLinks(Path.Combine(folder, target), ref links) : entry;
    }

    private static bool LookAlike(FileInfo one, FileInfo other) =>
        HasContent(one) && HasContent(other) && one.Length == other.Length && one.LastWriteTimeUtc == other.LastWriteTimeUtc;

    /// <summary>Whether a lock on one file bars the other. .NET shows no file's number, but every system locks a file under all its names.</summary>
    private static bool ShareLock(FileInfo locked, FileInfo probed)
    {
        if (!CanRead(probed))
            return false;
        try
        {
            using var exclusive = File.OpenHandle(locked.FullName, FileMode.Open, FileAccess.Read, FileShare.None);
            return !CanRead(probed);
        }
        catch (UnauthorizedAccessException)
        {
            return false;
        }
        catch (IOException)
        {
            // Another program holds it open, so the likeness of the two is all that is known.
            return true;
        }
    }

    private static bool CanRead(FileInfo file)
    {
        try
        {
            File.OpenHandle(file.FullName, FileMode.Open, FileAccess.Read, FileShare.ReadWrite).Dispose();
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
