using Apache.Arrow;
using Apache.Arrow.Ipc;
using Apache.Arrow.Types;
using CointCluster.Data.Formats;
using CointCluster.Data.Stored;

namespace CointCluster.Data.Tests;

public class ArrowTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Streams_and_files_with_dictionaries_dates_and_nulls_are_read(bool asFile)
    {
        var read = Read(Sample(asFile));
        Assert.Equal("B A B", string.Join(' ', read.Unit?.Texts ?? []));
        Assert.Equal("1990-01-01 1990-01-01 1990-02-01", string.Join(' ', read.Time.Texts ?? []));
        Assert.Equal([1.5, double.NaN, 3, 7, 8, 9], read.Variables.SelectMany(variable => variable.Numbers ?? []));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void Any_damage_gives_a_refusal_or_a_table()
    {
        var (sound, random, refused) = (Sample(asFile: false), new Random(1), 0);
        for (var i = 0; i < 30_000; i++)
        {
            var damaged = i % 10 == 0 ? sound[..random.Next(4, sound.Length)] : [.. sound];
            for (var hits = 0; hits <= i % 3; hits++)
                damaged[random.Next(damaged.Length)] = (byte)random.Next(256);
            var error = Record.Exception(() => Read(damaged));
            Assert.True(error is null or InvalidInputException, $"{error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 5_000, 29_000);
    }

    private static Observations Read(byte[] bytes) => BatchReader.Read([new Source("test", bytes)], new DataOptions(), [], keepBlank: false).Observations;

    private static byte[] Sample(bool asFile)
    {
        var (first, second) = (new DateTimeOffset(1990, 1, 1, 0, 0, 0, default), new DateTimeOffset(1990, 2, 1, 0, 0, 0, default));
        var units = new DictionaryArray(
            new DictionaryType(Int8Type.Default, StringType.Default, ordered: false),
            new Int8Array.Builder().AppendRange([1, 0, 1]).Build(),
            new StringArray.Builder().AppendRange(["A", "B"]).Build());
        using var batch = new RecordBatch.Builder()
            .Append("unit", false, units)
            .Append("date", false, new TimestampArray.Builder(TimeUnit.Second, "UTC").AppendRange([first, first, second]).Build())
            .Append("y", true, new FloatArray.Builder().Append(1.5f).AppendNull().Append(3).Build())
            .Append("x", false, new Int64Array.Builder().AppendRange([7, 8, 9]).Build())
            .Build();
        using var stream = new MemoryStream();
        using (var writer = asFile ? new ArrowFileWriter(stream, batch.Schema) : new ArrowStreamWriter(stream, batch.Schema))
        {
            writer.WriteRecordBatch(batch);
            writer.WriteEnd();
        }

        return stream.ToArray();
    }
}
