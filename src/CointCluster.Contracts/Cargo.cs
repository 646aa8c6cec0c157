using Apache.Arrow;
using CointCluster.Core.Numerics;
using CointCluster.Data;

namespace CointCluster.Contracts;

/// <summary>Carries a matrix of any size: by reference within a silo, and as Arrow between silos.</summary>
[GenerateSerializer, Immutable, Alias("cargo")]
internal sealed class Cargo
{
    /// <summary>The most cells that travel inside a message: 32 MiB. A message has at most three cargoes, and Orleans' limit is 100 MiB.</summary>
    private const int MostCells = 1 << 22;

    [NonSerialized]
    private Matrix? _matrix;

    private Cargo(Matrix matrix, Parcel? large)
    {
        _matrix = large is null ? matrix : null;
        Rows = matrix.Rows;
        Columns = matrix.Columns;
        Large = large;
    }

    [Id(0)]
    internal int Rows { get; }

    [Id(1)]
    internal int Columns { get; }

    [Id(2)]
    internal Parcel? Large { get; }

    [Id(3)]
    internal RecordBatch? Batch
    {
        get => _matrix is { Rows: > 0, Columns: > 0 } matrix ? ArrowMatrix.ToBatch(matrix) : null;
        set => _matrix = value is null ? null : ArrowMatrix.ToMatrix(value);
    }

    /// <summary>Packs a matrix as a cargo, which can be opened once.</summary>
    public static async ValueTask<Cargo> Pack(Matrix matrix, IGrainFactory grains) =>
        new(matrix, (long)matrix.Rows * matrix.Columns <= MostCells ? null : await Parcel.Send(ArrowMatrix.ToBytes(matrix), grains));

    public async ValueTask<Matrix> Open(IGrainFactory grains) =>
        Large is null ? _matrix ?? new Matrix(Rows, Columns) : ArrowMatrix.FromBytes(await Large.Open(grains));
}
