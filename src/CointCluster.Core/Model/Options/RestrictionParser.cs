using System.Globalization;

namespace CointCluster.Core;

/// <summary>Reads restrictions such as <c>AUS.ld = AUT.ld, 2*BEL.ld - CAN.ld = 1</c>.</summary>
/// <remarks>Names are matched against the model's own, longest first, so they may hold commas, dots or operators.</remarks>
internal sealed class RestrictionParser : TextScanner
{
    /// <summary>As the last of the units: a further set of slopes, which are named by their terms alone.</summary>
    public const string AllUnits = "";

    private const string Operators = "+-=,;*";

    private readonly Dictionary<string, int> _names = [];
    private readonly int _longestName;
    private readonly string _advice;

    private RestrictionParser(string text, string[] units, string[] terms, bool pooled)
        : base(text)
    {
        var k = terms.Length;
        for (var j = 0; j < k; j++)
        {
            foreach (var term in new[] { terms[j], terms[j].Replace(" ", "", StringComparison.Ordinal), $"`{terms[j]}`" })
            {
                if (pooled || units.Length == 1 || units[^1] == AllUnits)
                    _names.TryAdd(term, pooled ? j : ((units.Length - 1) * k) + j);
                for (var i = 0; i < units.Length && !pooled; i++)
                {
                    _names.TryAdd($"{units[i]}.{term}", (i * k) + j);
                    _names.TryAdd($"`{units[i]}`.{term}", (i * k) + j);
                }
            }
        }

        _longestName = _names.Keys.Max(name => name.Length);
        _advice = pooled || units.Length == 1
            ? $"Name a slope by its term alone, as in \"{terms[0]} = 1\"."
            : $"Name a slope as UNIT.TERM, as in \"{units[0]}.{terms[0]} = {units[1]}.{terms[0]}\".";
    }

    public static Restriction[] Parse(string? text, string[] units, string[] terms, bool pooled)
    {
        if (text is null)
            return [];

        var parser = new RestrictionParser(text, units, terms, pooled);
        List<Restriction> restrictions = [];
        do
        {
            var left = parser.Sum();
            if (parser.Next != '=')
                throw parser.Error("'='");
            while (parser.Take('='))
            {
                parser.Take('=');
                var right = parser.Sum();
                restrictions.Add(Equate(left, right, restrictions.Count + 1));
                left = right;
            }
        }
        while (parser.Take(',') || parser.Take(';'));

        if (parser.Next != '\0')
            throw parser.Error("a comma or the end");
        Limits.Check(restrictions.Count, Limits.DenseSlopes, "restrictions", "Shorten `--restrict`.");
        Limits.Check((long)restrictions.Count * units.Length * terms.Length, Limits.Cells, "cells of restrictions", "Shorten `--restrict`.");
        return [.. restrictions];
    }

    /// <summary>The restriction that two sums are equal. Sums are lists of (slope, weight), with the slope -1 for a constant.</summary>
    private static Restriction Equate(List<(int Slope, double Weight)> left, List<(int Slope, double Weight)> right, int number)
    {
        var weights = new SortedDictionary<int, double>();
        foreach (var (slope, weight) in left.Concat(right.Select(term => (term.Slope, -term.Weight))))
            weights[slope] = weights.GetValueOrDefault(slope) + weight;
        weights.Remove(-1, out var constant);
        return weights.Values.Any(weight => weight != 0) && weights.Values.Append(constant).All(w => Math.Abs(w) <= Limits.Magnitude)
            ? new Restriction([.. weights.Keys], [.. weights.Values], -constant)
            : throw new InvalidInputException($"Restriction {number} in `--restrict` restricts no slope, or its numbers are too large. Mend or remove it.");
    }

    private List<(int Slope, double Weight)> Sum()
    {
        List<(int, double)> terms = [];
        do
        {
            var slope = -1;
            var weight = Take('-') ? -1.0 : 1;
            Take('+');
            do
            {
                if (slope < 0 && Name() is { } named)
                    slope = named;
                else
                    weight *= Constant();
            }
            while (Take('*'));
            terms.Add((slope, weight));
        }
        while (Next is '+' or '-');
        return terms;
    }

    private int? Name()
    {
        var names = _names.GetAlternateLookup<ReadOnlySpan<char>>();
        for (var length = Next == '\0' ? 0 : Math.Min(_longestName, Text.Length - Position); length > 0; length--)
        {
            if (EndsWord(Position + length) && names.TryGetValue(Text.AsSpan(Position, length), out var slope))
            {
                Position += length;
                return slope;
            }
        }

        return null;
    }

    private double Constant()
    {
        var match = Peek(Number());
        if (!match.Success || !EndsWord(Position + match.Length))
            throw Error("a slope of this model or a number");
        Position += match.Length;
        return double.Parse(match.ValueSpan, CultureInfo.InvariantCulture);
    }

    private bool EndsWord(int index) => index == Text.Length || char.IsWhiteSpace(Text[index]) || Operators.Contains(Text[index]);

    private InvalidInputException Error(string expected) => new(
        $"`--restrict` needs {expected} at character {Position + 1}, but " +
        (Position < Text.Length ? $"has '{Text[Position..Math.Min(Position + 30, Text.Length)]}'" : "ends there") + $". {_advice}");
}
