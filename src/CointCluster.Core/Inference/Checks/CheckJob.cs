using CointCluster.Core.Replication;

namespace CointCluster.Core.Inference;

/// <summary>Draws of the <see cref="CheckStatistics"/> in a world where y and x are all integrated, and nothing is cointegrated.</summary>
internal sealed record CheckJob(Labels Labels, ErrorCorrectionPlan Model, DrawSettings Draws) : ReplicationJob
{
    public override bool NeedsPanel => true;

    public override IReplicator CreateReplicator(Matrix panel) => new Replicator(this, panel);

    private sealed class Replicator : IReplicator
    {
        private readonly CheckJob _job;
        private readonly Sieve _sieve;
        private readonly CheckStatistics _statistics;
        private PanelSample? _draw;

        public Replicator(CheckJob job, Matrix panel)
        {
            // To the sieve, y is one more regressor, which no other unit shares.
            var spec = job.Model.Plan.Spec;
            var k = spec.Shape.Regressors;
            var integrated = spec.Shape with { Regressors = k + 1, Responses = 0 };
            bool[] shared = [.. job.Draws.SharedRegressors.Chunk(k).SelectMany(unit => unit.Append(false))];

            _job = job;

            // Every VAR keeps a lag: a missed one would let spurious panels pass, which is the greater harm.
            _sieve = new Sieve(Dense.Serial, spec with { Shape = integrated }, job.Draws with { SharedRegressors = shared }, SieveRules.Fitted);
            _sieve.Fit(new PanelSample(integrated, AssumptionChecks.WithoutDummies(new PanelSample(spec.Shape, panel)).Values), []);
            _statistics = new CheckStatistics(Dense.Serial, job.Labels, job.Model);
        }

        public int Width => CheckStatistics.Count;

        public void Run(int replication, Span<double> row)
        {
            var values = _sieve.Draw(_job.Draws.Stream(replication)).Values;
            _statistics.Write(_draw ??= new PanelSample(_job.Model.Plan.Spec.Shape, values), row);
        }
    }
}
