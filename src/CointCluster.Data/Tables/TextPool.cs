namespace CointCluster.Data.Tables;

/// <summary>Keeps one copy of each text, since names and periods repeat on many rows.</summary>
internal sealed class TextPool
{
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> _texts = new HashSet<string>().GetAlternateLookup<ReadOnlySpan<char>>();

    public string Get(ReadOnlySpan<char> text)
    {
        if (!_texts.TryGetValue(text, out var kept))
            _texts.Set.Add(kept = text.ToString());
        return kept;
    }
}
