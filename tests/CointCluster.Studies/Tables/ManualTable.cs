using System.Globalization;

namespace CointCluster.Studies;

/// <summary>A table of the manual whose cells have our figure, and a paper's in brackets.</summary>
internal sealed record ManualTable(string Header, IReadOnlyList<string[]> Rows)
{
    /// <summary>The first table under the heading that starts with these words.</summary>
    public static ManualTable Read(string page, string heading)
    {
        using var stream = typeof(ManualTable).Assembly.GetManifestResourceStream(page) ?? throw new FileNotFoundException($"{page} is not embedded.");
        using var reader = new StreamReader(stream);
        var section = reader.ReadToEnd().Split('\n').SkipWhile(line => !line.StartsWith(heading, StringComparison.Ordinal));
        var lines = section.SkipWhile(line => !line.StartsWith('|')).TakeWhile(line => line.StartsWith('|')).ToList();
        var rows = lines.Skip(2).Select(line => line.Split('|', StringSplitOptions.TrimEntries)[1..^1]);
        return new ManualTable(lines[0].Trim('|', ' '), [.. rows]);
    }

    /// <summary>Our new figure beside the paper's from a cell of the manual, and held to the bounds that the paper's figure sets.</summary>
    public static Cell Compare(double ours, string format, string cell, Func<double, Bounds?> bounds)
    {
        if (cell.Split('(', ')') is not [_, var published, _])
            return Cell.Of(ours, format);
        return Cell.Of(ours, format, bounds(double.Parse(published, CultureInfo.InvariantCulture))).Beside(Cell.Of(published));
    }
}
