using BenchmarkDotNet.Configs;
using CointCluster.Core.Numerics;
using MathNet.Numerics;
using Peer = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace CointCluster.Benchmarks;

/// <summary>Our kernels against MathNet's at n = 1000, one thread each.</summary>
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory), CategoriesColumn]
public class KernelBenchmarks
{
    private const int Size = 1000;

    private readonly Peer _peer = Peer.Build.RandomPositiveDefinite(Size, seed: 1), _peerResult = Peer.Build.Dense(Size, Size);
    private readonly Matrix _ours = Scratch.Aligned(Size, Size), _result = Scratch.Aligned(Size, Size);

    [GlobalSetup]
    public void Setup()
    {
        Control.UseSingleThread();
        for (var j = 0; j < Size; j++)
        {
            _peer[j, j] += Size;
            _peer.Column(j).ToArray().CopyTo(_ours.Span(j));
        }
    }

    [Benchmark(Baseline = true), BenchmarkCategory("Multiply")]
    public void Multiply() => Dense.Serial.Multiply(_result, _ours, _ours);

    [Benchmark, BenchmarkCategory("Multiply")]
    public void MultiplyAt256Bits() => new Dense(VectorPath.Bits256, 1).Multiply(_result, _ours, _ours);

    [Benchmark, BenchmarkCategory("Multiply")]
    public void MultiplyInMathNet() => _peer.Multiply(_peer, _peerResult);

    [Benchmark(Baseline = true), BenchmarkCategory("Cholesky")]
    public int Factor() => FactorCopy(Dense.Serial);

    [Benchmark, BenchmarkCategory("Cholesky")]
    public int FactorAt256Bits() => FactorCopy(new Dense(VectorPath.Bits256, 1));

    [Benchmark, BenchmarkCategory("Cholesky")]
    public object FactorInMathNet() => _peer.Cholesky();

    private int FactorCopy(Dense dense)
    {
        _ours.CopyTo(_result);
        return dense.Factor(_result);
    }
}
