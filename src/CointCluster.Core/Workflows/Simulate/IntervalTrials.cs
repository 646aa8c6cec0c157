using CointCluster.Core.Estimators;
using CointCluster.Core.Hierarchy;
using CointCluster.Core.Replication;
using CointCluster.Core.Simulation;

namespace CointCluster.Core.Workflows;

/// <summary>A design whose samples are panels that can be estimated as a user's are.</summary>
internal abstract record TrialDesign(PanelHeader Header) : IPortable
{
    /// <summary>The samples, and the population's mean slopes.</summary>
    /// <param name="panel">The real panel's values, if the design has one.</param>
    public abstract (ISampleSource Source, double[] MeanSlopes) Open(Matrix panel, SimulationOptions options);
}

internal sealed record NamedDesign(PanelHeader Header, DesignSpec Spec) : TrialDesign(Header)
{
    public override (ISampleSource Source, double[] MeanSlopes) Open(Matrix panel, SimulationOptions options) =>
        (new KnownSlopesSource(Spec.CreateSource(options.Periods, options.Seed), Spec.Slopes), Spec.MeanSlopes());

    private sealed class KnownSlopesSource(ISampleSource source, double[] slopes) : ISampleSource
    {
        public double[] Slopes => source.Slopes ?? slopes;

        public PanelSample Draw(int replication) => source.Draw(replication);
    }
}

internal sealed record TwinDesign(PanelHeader Header, Twin Kind) : TrialDesign(Header)
{
    public override (ISampleSource Source, double[] MeanSlopes) Open(Matrix panel, SimulationOptions options)
    {
        var source = new TwinSource(new Panel(Header, panel).Sample, Kind, options.Trend, options.Seed);
        return (source, source.MeanSlopes);
    }
}

/// <summary>What a replication records of one slope of one method. For the units' own slopes, each is a mean over them, but the width a median.</summary>
internal enum TrialCell
{
    Answered,
    Error,
    SquaredError,
    Covers,
    IsOpen,
    Width,
}

/// <summary>Estimates each sample of a design by each method, exactly as <c>estimate</c> would, and holds the answers against the truth.</summary>
internal sealed record IntervalTrials(TrialDesign Design, Method[] Methods, SimulationOptions Options) : ReplicationJob
{
    /// <summary>The draws behind a bootstrap's intervals. With one less than a multiple of 20, an interval at 95% is exact.</summary>
    public const int Draws = 39;

    /// <summary>Stands for the width of an open interval, since replications hold ordinary numbers.</summary>
    public const double OpenWidth = 1e300;

    private const int Cells = (int)TrialCell.Width + 1;

    public override bool NeedsPanel => Design is TwinDesign;

    public int Width => Cell(Methods.Length, 0, ofUnits: false);

    /// <summary>The first of the cells of a method's slope.</summary>
    public int Cell(int method, int regressor, bool ofUnits) =>
        Cells * ((2 * ((method * Design.Header.Labels.Regressors.Length) + regressor)) + (ofUnits ? 1 : 0));

    /// <summary>The options of a method's estimate of one sample. Its draws and chains have a key of their own.</summary>
    public EstimationOptions OptionsOf(Method method, int replication)
    {
        var options = new EstimationOptions { Method = method, Checks = false, Bootstrap = Options.Bootstrap > 1 ? Options.Bootstrap : Draws };
        foreach (var option in DeclaredOption.Of(typeof(EstimationOptions)).Where(option => option.Property.DeclaringType == typeof(ModelOptions)))
            option.Set(options, option.Get(Options));
        var own = options with { Chains = Options.Chains ?? 1, Sweeps = Options.Sweeps ?? SamplerSettings.ShortChain, Threads = 1 };
        return UnusedOptions.Clear(own with { Seed = SequentialRandom.Key(Options.Seed, replication, -1) }, method);
    }

    public override IReplicator CreateReplicator(Matrix panel)
    {
        var (source, meanSlopes) = Design.Open(panel, Options);
        return new Replicator(this, source, meanSlopes);
    }

    private sealed class Replicator(IntervalTrials job, ISampleSource source, double[] meanSlopes) : IReplicator
    {
        public int Width => job.Width;

        public void Run(int replication, Span<double> row)
        {
            var panel = new Panel(job.Design.Header, source.Draw(replication).Values);
            var places = panel.Units.Index().ToDictionary(unit => unit.Item, unit => unit.Index);
            row.Clear();
            foreach (var (index, method) in job.Methods.Index())
            {
                if (Estimate(panel, job.OptionsOf(method, replication)) is not { } result)
                    continue;
                var overall = Diagnosis.OverAllUnits(result, mean: result.MeanLeads || method.Summary().GroupMeans(result).Count > 0);
                foreach (var (j, regressor) in panel.Labels.Regressors.Index())
                {
                    double Truth(string unit) => source.Slopes?[(places[unit] * meanSlopes.Length) + j] ?? meanSlopes[j];
                    var ofUnits = result.Coefficients.Where(slope => slope.Term == regressor && slope.Unit is not null);
                    Write([(overall[j], meanSlopes[j])], row[job.Cell(index, j, ofUnits: false)..]);
                    Write([.. ofUnits.Select(slope => (slope, Truth(slope.Unit ?? "")))], row[job.Cell(index, j, ofUnits: true)..]);
                }
            }
        }

        private static EstimationResult? Estimate(Panel panel, EstimationOptions options)
        {
            try
            {
                return (EstimationResult)new EstimationJob(panel.Header, options).RunHere(panel, null, CancellationToken.None);
            }
            catch (InvalidInputException)
            {
                // One method's refusal is a finding, and must not cost the others their sample.
                return null;
            }
        }

        private static void Write(List<(Coefficient Slope, double Truth)> slopes, Span<double> cells)
        {
            if (slopes.Count == 0)
                return;
            var widths = slopes.ConvertAll(one => Math.Min(one.Slope.Interval.High - one.Slope.Interval.Low ?? 0, OpenWidth));
            cells[(int)TrialCell.Answered] = 1;
            cells[(int)TrialCell.Error] = slopes.Average(one => one.Slope.Estimate - one.Truth);
            cells[(int)TrialCell.SquaredError] = slopes.Average(one => Math.Pow(one.Slope.Estimate - one.Truth, 2));
            cells[(int)TrialCell.Covers] = slopes.Average(one => one.Slope.Interval.Low <= one.Truth && one.Truth <= one.Slope.Interval.High ? 1 : 0);
            cells[(int)TrialCell.IsOpen] = widths.Average(width => width == OpenWidth ? 1 : 0);
            cells[(int)TrialCell.Width] = widths.Order().ElementAt(widths.Count / 2);
        }
    }
}
