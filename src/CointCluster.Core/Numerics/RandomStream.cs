namespace CointCluster.Core.Numerics;

/// <summary>What a stream is for. Streams with different purposes are independent.</summary>
internal enum StreamPurpose : uint
{
    Sample,
    Bootstrap,
    DesignParameters,
    NullDistribution,
    Calibration,
    Refill,
    Missing,
    Chain,
}

/// <summary>The random numbers of one replication: Philox 4x32-10, keyed by the seed and counted by position.</summary>
/// <remarks>Nothing carries over between replications, so any of them can be drawn anywhere, and again.</remarks>
internal readonly unsafe record struct RandomStream(long Seed, int Replication, StreamPurpose Purpose)
{
    /// <summary>The generator's output for one counter, as two 64-bit words.</summary>
    public static (ulong First, ulong Second) Philox(ulong key, uint c0, uint c1, uint c2, uint c3)
    {
        uint key0 = (uint)key, key1 = (uint)(key >> 32);
        for (var round = 0; round < 10; round++, key0 += 0x9E3779B9, key1 += 0xBB67AE85)
        {
            ulong first = 0xD2511F53UL * c0, second = 0xCD9E8D57UL * c2;
            (c0, c1, c2, c3) = ((uint)(second >> 32) ^ c1 ^ key0, (uint)second, (uint)(first >> 32) ^ c3 ^ key1, (uint)first);
        }

        return (((ulong)c0 << 32) | c1, ((ulong)c2 << 32) | c3);
    }

    /// <summary>Room for at least this many normal draws, which are made sixteen at a time.</summary>
    public static Matrix Room(int draws) => Scratch.Aligned((draws + 15) & ~15, 1);

    /// <summary>Fills a <see cref="Room"/> with standard normal draws.</summary>
    public void Normals(VectorPath path, in Matrix target) => Fill(path, target, acrossStreams: false);

    /// <summary>Fills a <see cref="Room"/> with normal draws of eight replications, from this one on, interleaved lane by lane.</summary>
    public void NormalsOfEight(VectorPath path, in Matrix target) => Fill(path, target, acrossStreams: true);

    /// <summary>Whole numbers from 0 to count - 1; no value's chance is off by more than 2^-64.</summary>
    public void Indices(Span<int> target, int count)
    {
        for (var i = 0; i < target.Length; i += 2)
        {
            var (first, second) = Philox((ulong)Seed, (uint)(i / 2), (uint)Replication, (uint)Purpose, 1);
            target[i] = (int)Math.BigMul(first, (ulong)count, out _);
            if (i + 1 < target.Length)
                target[i + 1] = (int)Math.BigMul(second, (ulong)count, out _);
        }
    }

    /// <summary>The uniform draw in [0, 1) at one position.</summary>
    public double Uniform(int position) =>
        (Philox((ulong)Seed, (uint)position, (uint)Replication, (uint)Purpose, 2).First >> 11) / (double)(1UL << 53);

    private void Fill(VectorPath path, in Matrix target, bool acrossStreams)
    {
        Matrix.Require(target.Rows % 16 == 0 && target.Columns > 0);
        fixed (double* start = target)
            path.Normals(start, target.Rows / 16, (ulong)Seed, (uint)Replication, (uint)Purpose, acrossStreams);
    }
}
