using System.Text.RegularExpressions;

namespace CointCluster.Core;

/// <summary>A cursor over a line of user text that passes over white space. Formulas and restrictions are read with one.</summary>
internal abstract partial class TextScanner(string text)
{
    protected string Text => text;

    protected int Position { get; set; }

    /// <summary>The next character that is not white space, or a null character at the end.</summary>
    protected char Next
    {
        get
        {
            while (Position < text.Length && char.IsWhiteSpace(text[Position]))
                Position++;
            return Position < text.Length ? text[Position] : '\0';
        }
    }

    [GeneratedRegex(@"\G([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,2})?")]
    protected static partial Regex Number();

    /// <summary>What a pattern anchored by \G matches next, without moving past it.</summary>
    protected Match Peek(Regex pattern) => Next == '\0' ? Match.Empty : pattern.Match(text, Position);

    protected bool Take(char symbol)
    {
        var found = Next == symbol;
        Position += found ? 1 : 0;
        return found;
    }
}
