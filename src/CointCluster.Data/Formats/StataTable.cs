using CointCluster.Data.Periods;
using CointCluster.Data.Tables;

namespace CointCluster.Data.Formats;

/// <summary>Stata's values as a table. A labelled number is its label as a key, and its number as a variable.</summary>
internal static class StataTable
{
    private static readonly DateTime Epoch = new(1960, 1, 1);

    public static bool Recognizes(ReadOnlySpan<byte> bytes) => bytes.StartsWith("<stata_dta>"u8) || bytes is [>= 102 and <= 116, 1 or 2, 1, ..];

    public static MemoryTable Read(Source source, string? encoding)
    {
        try
        {
            var file = new StataFile(source, TextSource.Named(encoding ?? TextSource.Legacy));
            Limits.Check(file.Rows * file.Variables.Length, Limits.Cells, $"cells of {source.Name}", "Keep fewer variables in it.");
            var (columns, offset) = (new Column[file.Variables.Length], 0);
            foreach (var (j, variable) in file.Variables.Index())
                (columns[j], offset) = (Decode(file, variable, offset), offset + variable.Width);

            Column? Declared(params string[] keys) =>
                Array.Find(columns, column => keys.Any(key => file.Characteristics.GetValueOrDefault(key) == column.Name));
            Column? time = Declared("_TStvar", "tis"), unit = Declared("_TSpanel", "iis");

            // A bare number is often declared as the key, with the names or dates beside it.
            Column? Spelled(Column? key, Func<Column, bool> suits) =>
                key is { Texts: null, Numbers: { } numbers }
                    ? Array.Find(columns, other => other.Texts is { } texts && suits(other) && AreOneToOne(numbers, texts)) ?? key
                    : key;
            bool IsDated(Column column) =>
                file.Variables[Array.IndexOf(columns, column)].Display.Replace("-", "", StringComparison.Ordinal) is ['%', 't' or 'd', ..];
            return new MemoryTable(source.Name, columns, (int)file.Rows)
            {
                Format = $"Stata {file.Release}",
                DeclaredKeys = (Spelled(unit, _ => true)?.Name, Spelled(time, IsDated)?.Name),
            };
        }
        catch (Exception error) when (error is InvalidDataException or ArgumentOutOfRangeException)
        {
            throw source.Damaged("Stata");
        }
    }

    private static bool AreOneToOne(double[] numbers, string?[] texts) =>
        !texts.Any(string.IsNullOrEmpty) && numbers.Zip(texts).Distinct().Count() is var pairs && pairs == numbers.Distinct().Count()
            && pairs == texts.Distinct().Count();

    private static Column Decode(StataFile file, StataVariable variable, int offset)
    {
        var cursor = new ByteCursor(file.Data) { BigEndian = file.BigEndian };
        T[] Each<T>(Func<T> read) => [.. Enumerable.Range(0, (int)file.Rows).Select(row =>
        {
            cursor.Position = (row * file.RowWidth) + offset;
            return read();
        })];

        var (label, pool, split) = (variable.Label.Length > 0 ? variable.Label : null, new TextPool(), file.Release == 117 ? 4 : file.Release - 116);
        if (variable.Type <= StataVariable.LongText)
        {
            return new Column(variable.Name, null, Each(() => variable.Type == StataVariable.LongText
                ? file.LongTexts.GetValueOrDefault((cursor.Whole(split), cursor.Whole(8 - split)), "")
                : pool.Get(file.Text(cursor.Take(variable.Type).Span))), label);
        }

        var numbers = Each(() => Number(variable.Type, cursor.Whole(variable.Width), file.Release < 113 ? 1 : 27));
        var spell = Dates(variable.Display) ?? (file.ValueLabels.TryGetValue(variable.LabelSet, out var labels) ? labels.GetValueOrDefault : null);
        return new Column(
            variable.Name,
            numbers,
            spell is null ? null : Array.ConvertAll(numbers, n => !double.IsNaN(n) && spell(n) is { } text ? pool.Get(text) : null),
            label);
    }

    /// <summary>A stored number, or NaN for a missing code. Each type keeps its largest values for the missing codes.</summary>
    private static double Number(int type, long bits, int codes) => type switch
    {
        StataVariable.Byte => (sbyte)bits is var number && number <= sbyte.MaxValue - codes ? number : double.NaN,
        StataVariable.Int => (short)bits is var number && number <= short.MaxValue - codes ? number : double.NaN,
        StataVariable.Long => (int)bits is var number && number <= int.MaxValue - codes ? number : double.NaN,
        StataVariable.Float => BitConverter.Int32BitsToSingle((int)bits) is < 1.7014118e38f and var number ? number : double.NaN,
        _ => BitConverter.Int64BitsToDouble(bits) is < 8.98846567431158e307 and var number ? number : double.NaN,
    };

    /// <summary>Spells out Stata's date codes. Years need no spelling, and weeks and half-years stay the evenly spaced counts that they are.</summary>
    private static Func<double, string?>? Dates(string display) => display.Replace("-", "", StringComparison.Ordinal) switch
    {
        ['%', 't', 'q', ..] => n => double.IsInteger(n) && Math.Abs(n) < 3_800 ? new Period(Frequency.Quarter, (long)n + (1960 * 4)).ToString() : null,
        ['%', 't', 'm', ..] => n => double.IsInteger(n) && Math.Abs(n) < 11_000 ? new Period(Frequency.Month, (long)n + (1960 * 12)).ToString() : null,
        ['%', 't', 'd', ..] or ['%', 'd', ..] => n => Math.Abs(n) < 350_000 ? Cell.Date(Epoch.AddDays(Math.Floor(n))) : null,
        ['%', 't', 'c', ..] => n => Math.Abs(n) < 3e13 ? Cell.Date(Epoch.AddMilliseconds(n)) : null,
        _ => null,
    };
}
