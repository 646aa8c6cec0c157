using System.Globalization;
using System.Text;
using Apache.Arrow.Ipc;
using CointCluster.Data.Formats;
using CointCluster.Data.Formulas;
using CointCluster.Data.Periods;
using CointCluster.Data.Shaping;
using CointCluster.Data.Stored;
using CsCheck;

namespace CointCluster.Data.Tests;

/// <summary>Damaged input is read or refused, and never fails in another way. COINTCLUSTER_FUZZ_ROUNDS lengthens the run.</summary>
public class FuzzTests
{
    public static readonly int Rounds = int.Parse(Environment.GetEnvironmentVariable("COINTCLUSTER_FUZZ_ROUNDS") ?? "150", CultureInfo.InvariantCulture);

    private static readonly string[] Pieces =
        [
            "", "1", "0", "-", "9999", "1990", "12", "31", "Q", "W53", "M", ":", "/", ".", ",", ";", "\"", "\n", " ", "[", "]", "Jan",
            "T00:00", "e", "\\", " p", "unit", "value", "time", "ls", "9223372036854775807",
        ];

    [Theory]
    [MemberData(nameof(FormatTests.Fixtures), MemberType = typeof(FormatTests))]
    [Trait("Speed", "Slow")]
    public void Damaged_binary_files(string name) => Damage(File.ReadAllBytes(FormatTests.Fixture(name)));

    [Fact]
    public void Damaged_archives_and_compressed_Arrow()
    {
        var csv = File.ReadAllBytes(Repository.Panel3);
        foreach (var bytes in new[]
        {
            FormatTests.Gzip(csv),
            FormatTests.Zip(("data", csv)),
            FormatTests.Feather(CompressionCodecType.Zstd),
            FormatTests.Feather(CompressionCodecType.Lz4Frame),
        })
            Damage(bytes);
    }

    [Theory]
    [MemberData(nameof(LayoutTests.FormNames), MemberType = typeof(LayoutTests))]
    [Trait("Speed", "Slow")]
    public void Edited_layouts(string form)
    {
        var text = string.Join('\n', LayoutTests.Text(form).Split('\n').Take(5).Select(line => string.Join(',', line.Split(',').Take(7))));
        Gen.Select(
            Gen.Int[0, Math.Min(text.Length - 9, 300)],
            Gen.Int[0, 8],
            Gen.OneOf(Pieces)).Array[1, 4].Select(Gen.Enum<TableLayout>(), Gen.Bool).ForAll(Rounds, test =>
        {
            var edited = test.Item1.Aggregate(
                text, (done, edit) => edit.Item1 + edit.Item2 > done.Length ? done : done.Remove(edit.Item1, edit.Item2).Insert(edit.Item1, edit.Item3));
            var source = new Source("file", Encoding.UTF8.GetBytes(edited)) { Variable = test.Item3 ? "ls" : null };
            IsClean(() => PanelFile.Assemble([source], "~ ls", new() { Layout = test.Item2 }, PanelUse.Usual));
            IsClean(() => Inspector.Inspect(BatchReader.Read([source], new() { Layout = test.Item2 }, [], keepBlank: false)));
        });
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void Edited_downloads()
    {
        var files = Directory.GetFiles(AwkwardFileTests.Fixture("")).Where(file => file[^4..] is ".csv" or ".txt").Order(StringComparer.Ordinal);
        var texts = Gen.OneOf(Expect.AnyOf([.. files.Select(File.ReadAllText)]), Gen.Int.Select(seed => new RandomLayout(seed).Text));
        var edits = Gen.Select(Gen.Int[0, 300], Gen.Int[0, 8], Expect.AnyOf([.. Pieces, ",,", "\n\n", "AUS", "2001", "country"])).Array[1, 5];
        var ranges = Expect.AnyOf([null, null, null, "B2", "A:C", "2:4", "C3:D9", "ZZ"]);
        Gen.Select(texts, edits, ranges, Expect.AnyOf([null, null, null, "1", "1-2", "2-4"]), Gen.Bool).ForAll(5 * Rounds, test =>
        {
            var edited = test.Item2.Aggregate(test.Item1, (done, edit) => edit.Item1 % (done.Length + 1) is var at && at + edit.Item2 > done.Length
                ? done
                : done.Remove(at, edit.Item2).Insert(at, edit.Item3));
            var options = new DataOptions { Range = test.Item3, HeaderRows = test.Item4 };
            var source = new Source("file", Encoding.UTF8.GetBytes(edited));
            IsClean(() => Inspector.Inspect(BatchReader.Read([source], options, test.Item5 ? ["gdp"] : [], keepBlank: false, countsRows: true)));
        });
    }

    [Fact]
    public void Damaged_old_Stata_files() => Damage(File.ReadAllBytes(AwkwardFileTests.Fixture("r-foreign.dta")));

    [Fact]
    public void Periods() => Gen.OneOf(Pieces).Array[1, 6].Select(string.Concat).Array[1, 3].Select(Gen.Enum<DateStyle>()).ForAll(
        20 * Rounds,
        test =>
            IsClean(
                () => Core.Wording.List(
                    [Calendar(test.Item1, test.Item2).Label(0), $"{Calendar(test.Item1, test.Item2).Bound(test.Item1[^1], "--to", last: true)}"])));

    [Fact]
    public void Formulas() => Gen.OneOf(
        "y", "x", "~", "+", "-", "*", "/", "^", "(", ")", ",", "`", " ", "log(", "lag(", "I(", "1", "1e99", ".", "99999999999").Array[0, 14].ForAll(
        20 * Rounds, words => IsClean(() => FormulaParser.Parse(string.Concat(words), new DataOptions())));

    private static Periods.Calendar Calendar(string[] labels, DateStyle style) =>
        Data.Periods.Calendar.Infer(PeriodColumn.Parse(labels, style, _ => "here")).Calendar;

    private static void Damage(byte[] bytes)
    {
        object Read(byte[] content) => BatchReader.Read([new Source("file", content)], new(), [], keepBlank: false);

        // Headers and footers are where sizes are kept.
        var place = Gen.OneOf(Gen.Int[0, bytes.Length - 1], Gen.Int[0, 400], Gen.Int[bytes.Length - 400, bytes.Length - 1]);
        Gen.Select(place, Gen.OneOf(Gen.Byte, Gen.OneOf<byte>(0, 127, 255))).Array[1, 3].ForAll(Rounds, edits =>
        {
            byte[] damaged = [.. bytes];
            foreach (var (at, value) in edits)
                damaged[at] = value;
            IsClean(() => Read(damaged));
        });
        Gen.Int[16, bytes.Length * 3 / 4].ForAll(Rounds / 10, length => Expect.Refusal(() => Read(bytes[..length])));
    }

    private static void IsClean(Func<object> read)
    {
        var reading = Task.Run(
            () => (Before: GC.GetAllocatedBytesForCurrentThread(), Error: Record.Exception(read), After: GC.GetAllocatedBytesForCurrentThread()));
        Assert.True(reading.Wait(TimeSpan.FromMinutes(1)), "The reader hangs.");
        var (before, error, after) = reading.Result;
        Assert.True(error is null or InvalidInputException, error?.ToString());
        Assert.InRange(after - before, 0, 200_000_000);
    }
}
