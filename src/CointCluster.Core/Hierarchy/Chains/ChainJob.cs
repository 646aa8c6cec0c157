using System.Runtime.CompilerServices;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Hierarchy;

/// <summary>Some consecutive sweeps, which every chain makes.</summary>
/// <param name="First">How many sweeps went before.</param>
/// <param name="UnitDraws">How many of these sweeps, evenly spaced, also report every unit.</param>
internal readonly record struct Round(int First, int Sweeps, int UnitDraws)
{
    /// <summary>The sweep, counted within the round, that gives one of the units' draws.</summary>
    public int SweepOf(int unitDraw) => (int)((unitDraw + 1L) * Sweeps / UnitDraws) - 1;
}

/// <summary>One round of all chains, each of which is a replication. A row holds the population's draws, the units', and the chain's last state.</summary>
/// <remarks>The job's panel is the data, followed after the first round by each chain's state, so any worker can take any chain on.</remarks>
/// <param name="RegressorsAdjust">Each chain's reading.</param>
internal sealed record ChainJob(HierarchicalSpec Spec, bool[] RegressorsAdjust, long Seed, Round Round) : ReplicationJob
{
    public override bool NeedsPanel => true;

    public static DrawLayout Layout(StandardPanel panel) => new(panel.Units.Length, panel.Columns.Regressors, panel.Levels);

    /// <summary>The columns of the job's panel that hold one chain's state, with room for either reading.</summary>
    public static int StateColumns(StandardPanel panel, Priors priors)
    {
        int Length(bool regressorsAdjust) => ChainState.Length(new ModelForm(panel, regressorsAdjust, priors), panel.Units.Length, panel.Periods);
        return 1 + (Math.Max(Length(true), Length(false)) / panel.Periods);
    }

    public int Width(StandardPanel panel) =>
        (Round.Sweeps * Layout(panel).OfPopulation) + (Round.UnitDraws * Layout(panel).OfUnits) + (StateColumns(panel, Spec.Priors) * panel.Periods);

    public override IReplicator CreateReplicator(Matrix panel) => new Chains(this, panel);

    private sealed class Chains : IReplicator
    {
        private readonly ChainJob _job;
        private readonly StandardPanel _panel;
        private readonly UnitBatch[] _batches;
        private readonly DrawLayout _layout;
        private readonly Matrix _states, _root, _solved;

        public Chains(ChainJob job, Matrix panel)
        {
            var shape = job.Spec.Shape;
            var data = shape.Units * shape.Width;
            _job = job;
            _panel = StandardPanel.Of(new PanelSample(shape, panel.ColumnRange(0, data)), job.Spec);
            _batches = UnitBatch.Of(_panel);
            _layout = Layout(_panel);
            _states = panel.ColumnRange(data, panel.Columns - data);
            _root = new Matrix(shape.Regressors, shape.Regressors);
            _solved = new Matrix(shape.Regressors, 1);
            Width = job.Width(_panel);
        }

        public int Width { get; }

        public void Run(int replication, Span<double> row)
        {
            var round = _job.Round;
            var random = new SequentialRandom(SequentialRandom.Key(_job.Seed, replication, round.First));
            var sampler = new GibbsSampler(_panel, _batches, new ModelForm(_panel, _job.RegressorsAdjust[replication], _job.Spec.Priors));
            var stateColumns = _states.Columns / _job.RegressorsAdjust.Length;
            if (round.First == 0)
                sampler.Start(random);
            else
                sampler.State.Load(_states.ColumnRange(replication * stateColumns, stateColumns).Stacked().Span(0));

            row.Clear();
            var ofUnits = row[(round.Sweeps * _layout.OfPopulation)..];
            for (int sweep = 0, unitDraw = 0; sweep < round.Sweeps; sweep++)
            {
                sampler.Sweep(random);
                var ofPopulation = row[(sweep * _layout.OfPopulation)..];
                ReportPopulation(sampler, ofPopulation);
                if (sweep != round.SweepOf(unitDraw))
                    continue;
                var target = ofUnits[(unitDraw++ * _layout.OfUnits)..];
                ReportUnits(sampler, target);
                ofPopulation.Slice(DrawLayout.MeanSlope(0), _layout.Regressors).CopyTo(target[_layout.Slope(_layout.Units, 0)..]);
            }

            sampler.State.Save(ofUnits[(round.UnitDraws * _layout.OfUnits)..]);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void ReportPopulation(GibbsSampler sampler, Span<double> target)
        {
            var toGiven = _panel.Scale.ToGivenSlopes;
            sampler.State.SlopePrecision.CopyTo(_root);
            Dense.Serial.Factor(_root);
            for (var regressor = 0; regressor < _layout.Regressors; regressor++)
            {
                for (var j = 0; j < _layout.Regressors; j++)
                {
                    _solved[j] = toGiven[regressor, j];
                    target[DrawLayout.MeanSlope(regressor)] += toGiven[regressor, j] * sampler.State.MeanSlopes[j];
                }

                Cholesky.SolveLower(_root, _solved.Span(0));
                target[_layout.Spread(regressor)] = Math.Sqrt(_solved.Squares);
            }

            Eight all = default, byRegressors = default;
            for (var batch = 0; batch < _batches.Length; batch++)
            {
                var speed = sampler.Speed(batch);
                all += speed.All;
                byRegressors += speed.ByRegressors;
            }

            target[_layout.MeanSpeed] = Eights.Sum(all) / _layout.Units;
            target[_layout.SpeedByRegressors] = Eights.Sum(byRegressors) / _layout.Units;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void ReportUnits(GibbsSampler sampler, Span<double> target)
        {
            var speeds = Eight.Zero;
            for (var unit = 0; unit < _layout.Units; unit++)
            {
                var (batch, lane) = Math.DivRem(unit, Eights.Units);
                var relation = sampler.State.Units[batch].Relation;
                var toGiven = _panel.Units[unit].ToGiven;
                for (var i = 0; i < relation.Length; i++)
                {
                    var given = toGiven[i, relation.Length];
                    for (var j = 0; j < relation.Length; j++)
                        given += toGiven[i, j] * relation[j, lane];
                    target[_layout.Level(unit, i)] = given;
                }

                speeds = lane == 0 ? sampler.Speed(batch).All : speeds;
                target[_layout.Speed(unit)] = speeds[lane];
            }
        }
    }
}
