namespace CointCluster.Core.Replication;

/// <summary>Draws one bootstrap sample, which is valid until the next call.</summary>
internal delegate PanelSample DrawSample(RandomStream stream);

/// <summary>Writes a statistic's values in one sample.</summary>
/// <exception cref="InvalidInputException">The sample cannot carry the statistic.</exception>
internal delegate void MeasureSample(PanelSample sample, Span<double> values);

/// <summary>A process that is fitted to a panel, and then draws samples like that panel in which a null hypothesis holds.</summary>
internal abstract record Generator : IPortable
{
    public abstract DrawSample Fit(PanelSample sample, DrawSettings settings);
}

/// <summary>A function from a panel to numbers.</summary>
internal abstract record Statistic : IPortable
{
    /// <summary>How many numbers a panel gives.</summary>
    public abstract int Width { get; }

    /// <summary>The function, on a workspace that one thread reuses for every draw.</summary>
    public abstract MeasureSample Create();

    public double[] Of(PanelSample sample)
    {
        var values = new double[Width];
        Create()(sample, values);
        return values;
    }
}

/// <summary>The replications of every bootstrap. A row holds the statistic in one draw of each generator, all from the same random numbers.</summary>
internal sealed record BootstrapJob(PanelShape Shape, Generator[] Generators, Statistic Statistic, DrawSettings Settings) : ReplicationJob
{
    public override bool NeedsPanel => true;

    public override IReplicator CreateReplicator(Matrix panel) => new Replicator(this, new PanelSample(Shape, panel));

    private sealed class Replicator(BootstrapJob job, PanelSample sample) : IReplicator
    {
        private readonly DrawSample[] _draws = Array.ConvertAll(job.Generators, generator => generator.Fit(sample, job.Settings));
        private readonly MeasureSample _measure = job.Statistic.Create();
        private readonly int _values = job.Statistic.Width;

        public int Width => _draws.Length * _values;

        public void Run(int replication, Span<double> row)
        {
            for (var i = 0; i < _draws.Length; i++)
                _measure(_draws[i](job.Settings.Stream(replication)), row.Slice(i * _values, _values));
        }
    }
}
