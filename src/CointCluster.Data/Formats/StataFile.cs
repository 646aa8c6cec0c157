using System.Text;
using System.Text.Unicode;
using static CointCluster.Data.Formats.ByteCursor;

namespace CointCluster.Data.Formats;

/// <summary>One variable of a Stata file. Its type is the code of formats 117 and up: a text's width, or one of the constants.</summary>
internal sealed record StataVariable(string Name, int Type, string Display, string LabelSet, string Label)
{
    public const int LongText = 32768, Double = 65526, Float = 65527, Long = 65528, Int = 65529, Byte = 65530;

    public int Width => Type switch
    {
        LongText or Double => 8,
        Float or Long => 4,
        Int => 2,
        Byte => 1,
        > 0 and <= 2045 => Type,
        _ => throw new InvalidDataException(),
    };
}

/// <summary>
/// The sections of a .dta file, as Stata's <c>help dta</c> lays them out. Formats 110 to 115 have the same ones as 117 to 119, without the tags.
/// </summary>
internal sealed class StataFile
{
    private readonly ByteCursor _file;
    private readonly Encoding _legacy;
    private readonly int _nameWidth;

    public StataFile(Source source, Encoding legacy)
    {
        (_file, _legacy) = (new ByteCursor(source.Bytes), legacy);
        var tagged = _file.Skip("<stata_dta><header><release>");
        Release = !tagged ? (int)_file.Whole(1) : int.TryParse(_file.Take(3).Span, out var release) ? release : throw new InvalidDataException();
        ModelOptions.Require(
            tagged ? Release is >= 117 and <= 119 : Release is >= 110 and <= 115,
            $"{source.Name} is in Stata's format {Release}, and formats 110 to 119 can be read. Save it again with `saveold, version(14)`.");
        _nameWidth = Release >= 118 ? 129 : 33;
        (var count, Rows) = tagged ? TaggedHeader() : PlainHeader();
        Variables = ReadVariables(count, tagged);
        ReadCharacteristics(tagged);
        RowWidth = Variables.Sum(variable => variable.Width);
        Require(count > 0 && Rows >= 0 && Rows <= _file.Left);
        Data = Section("data", () => _file.Take(Rows * RowWidth));
        if (tagged)
            ReadLongTexts();
        ReadValueLabels(tagged);
    }

    public int Release { get; }

    public bool BigEndian => _file.BigEndian;

    public long Rows { get; }

    public int RowWidth { get; }

    public StataVariable[] Variables { get; }

    public ReadOnlyMemory<byte> Data { get; }

    /// <summary>The data set's own characteristics, among them what <c>xtset</c> recorded.</summary>
    public Dictionary<string, string> Characteristics { get; } = [];

    public Dictionary<(long Variable, long Row), string> LongTexts { get; } = [];

    public Dictionary<string, Dictionary<double, string>> ValueLabels { get; } = [];

    /// <summary>Reads a text up to the first zero. Older formats name no encoding.</summary>
    public string Text(ReadOnlySpan<byte> bytes)
    {
        bytes = bytes.IndexOf((byte)0) is >= 0 and var end ? bytes[..end] : bytes;
        return (Utf8.IsValid(bytes) ? Encoding.UTF8 : _legacy).GetString(bytes);
    }

    private string Text(long width) => Text(_file.Take(width).Span);

    private void Expect(string tags) => Require(Release < 117 || _file.Skip(tags));

    private T Section<T>(string tag, Func<T> read)
    {
        Expect($"<{tag}>");
        var content = read();
        Expect($"</{tag}>");
        return content;
    }

    private (long Count, long Rows) PlainHeader()
    {
        _file.BigEndian = _file.Take(3).Span[0] == 1;
        var size = (_file.Whole(2), _file.Whole(4));
        _file.Take(81 + 18);
        return size;
    }

    private (long Count, long Rows) TaggedHeader()
    {
        Expect("</release>");
        _file.BigEndian = Section("byteorder", () => Text(3)) == "MSF";
        var size = (Section("K", () => _file.Whole(Release == 119 ? 4 : 2)), Section("N", () => _file.Whole(Release == 117 ? 4 : 8)));
        Section("label", () => _file.Take(_file.Whole(Release == 117 ? 1 : 2)));
        Section("timestamp", () => _file.Take(_file.Whole(1)));
        Expect("</header>");
        Section("map", () => _file.Take(14 * 8));
        return size;
    }

    private StataVariable[] ReadVariables(long count, bool tagged)
    {
        Require(count * _nameWidth <= _file.Left && count <= 120_000);
        T[] Each<T>(string tag, Func<T> read) => Section<T[]>(tag, () => [.. Enumerable.Range(0, (int)count).Select(_ => read())]);
        var types = Each("variable_types", () => tagged ? (int)_file.Whole(2) : OldType((int)_file.Whole(1)));
        var names = Each("varnames", () => Text(_nameWidth));
        Section("sortlist", () => _file.Take((count + 1) * (Release == 119 ? 4 : 2)));
        var displays = Each("formats", () => Text(Release <= 113 ? 12 : Release < 118 ? 49 : 57));
        var sets = Each("value_label_names", () => Text(_nameWidth));
        var labels = Each("variable_labels", () => Text(Release < 118 ? 81 : 321));
        return [.. names.Select((name, j) => new StataVariable(name, types[j], displays[j], sets[j], labels[j]))];
    }

    /// <summary>A variable's type code in format 110, which R's foreign package writes, and which names the numeric types by letters.</summary>
    private int OldType(int code) => Release > 110 ? (code > 250 ? StataVariable.Byte - (code - 251) : code)
        : "bilfd".IndexOf((char)code) is >= 0 and var place ? StataVariable.Byte - place
        : code - 127;

    private void ReadCharacteristics(bool tagged)
    {
        Expect("<characteristics>");
        while (tagged ? _file.Skip("<ch>") : _file.Whole(1) != 0)
        {
            if (_file.Take(_file.Whole(4)).Span is var entry && entry.Length > 2 * _nameWidth && Text(entry) == "_dta")
                Characteristics[Text(entry[_nameWidth..])] = Text(entry[(2 * _nameWidth)..]);
            Expect("</ch>");
        }

        Require(tagged ? _file.Skip("</characteristics>") : _file.Whole(4) == 0);
    }

    private void ReadLongTexts()
    {
        Expect("<strls>");
        while (_file.Skip("GSO"))
        {
            var (variable, row, _) = (_file.Whole(4), _file.Whole(Release == 117 ? 4 : 8), _file.Whole(1));
            LongTexts[(variable, row)] = Text(_file.Whole(4));
        }

        Expect("</strls>");
    }

    private void ReadValueLabels(bool tagged)
    {
        Expect("<value_labels>");
        while (tagged ? _file.Skip("<lbl>") : _file.Left > 0)
        {
            var (length, name, _) = (_file.Whole(4), Text(_nameWidth), _file.Take(3));
            var table = new ByteCursor(_file.Take(length)) { BigEndian = BigEndian };
            var (count, size) = (table.Whole(4), table.Whole(4));
            ByteCursor offsets = new(table.Take(4 * count)) { BigEndian = BigEndian }, values = new(table.Take(4 * count)) { BigEndian = BigEndian };
            var (texts, labels, spent) = (table.Take(size), ValueLabels[name] = [], 0L);
            while (offsets.Left > 0)
            {
                // Labels that overlap could claim far more memory than the file takes.
                Require(
                    offsets.Whole(4) is var at && at < size && (spent += (labels[(int)values.Whole(4)] = Text(texts.Span[(int)at..])).Length) <= 4 * length);
            }

            Expect("</lbl>");
        }

        Expect("</value_labels></stata_dta>");
    }
}
