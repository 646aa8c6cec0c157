using System.Collections.Concurrent;

namespace CointCluster.Studies;

/// <summary>A test's rejections in one design of the grid.</summary>
internal sealed record GridFigure(NullDesign Design, Rejection Rejection);

/// <summary>The designs on which the panel tests are measured. Each is simulated once, when a table first asks for it.</summary>
internal sealed class PanelTestGrid
{
    public const Features AllThree = Features.Drift | Features.Factor | Features.Calming;

    private readonly ConcurrentDictionary<(NullDesign Design, int Samples), List<Rejection>> _measured = [];

    public static IEnumerable<NullDesign> Designs(NullKind kind)
    {
        int[] widths = [10, 100], lengths = [15, 30, 100];
        IEnumerable<NullDesign> Cross(Features[] all, int[] units, int[] periods) =>
            from features in all from width in units from length in periods select new NullDesign(kind, features, width, length);

        IEnumerable<NullDesign> independent =
        [
            .. Cross([Features.Plain, Features.Drift, Features.Trend], widths, lengths),
            .. Cross([Features.Plain], [3_000], lengths),
            .. Cross([Features.Unbalanced], widths, [30]),
        ];
        Features[] unbalanced = [AllThree, Features.Serial | Features.Factor, Features.TimeEffects];
        return kind == NullKind.Independence ? independent :
        [
            .. independent,
            .. Cross([Features.Drift | Features.Declared, Features.Factor, Features.Calming, AllThree], widths, lengths),
            .. Cross([Features.Serial | Features.Factor, Features.Dummies, Features.TimeEffects], widths, [30]),
            .. Cross(Array.ConvertAll(unbalanced, features => features | Features.Unbalanced), widths, [30]),
            .. Cross([Features.Alternative, Features.Alternative | Features.Factor], [10], [100]),
        ];
    }

    /// <summary>Whether a design's units are independent and of constant variance, as a p-value without a bootstrap assumes.</summary>
    public static bool IsIndependent(Features features) => (features & (Features.Factor | Features.Calming | Features.Alternative)) == 0;

    /// <summary>Every test's figures in the chosen designs of some nulls. Panels of 10 units get all the samples, and wider ones fewer.</summary>
    public List<GridFigure> Figures(IEnumerable<NullKind> kinds, Func<Features, bool> chosen, int samples) =>
    [
        .. kinds.SelectMany(Designs).Where(design => chosen(design.Features)).AsParallel().AsOrdered()
            .SelectMany(design => _measured.GetOrAdd((design, samples), Measure), (design, rejection) => new GridFigure(design, rejection)),
    ];

    private static List<Rejection> Measure((NullDesign Design, int Samples) cell)
    {
        var share = cell.Design switch { { Units: 10 } => 1, { Units: > 100, Periods: 100 } => 0.2, _ => 0.4 };
        return cell.Design.Rejections((int)Math.Ceiling(share * cell.Samples), cell.Design.Units > 100 ? 0 : NullDesign.Draws);
    }
}
