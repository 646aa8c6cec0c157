using MathNet.Numerics.RootFinding;

namespace CointCluster.Core.Inference;

/// <summary>The search for one end of a pooled slope's robust interval: the furthest slope on that side that is not rejected.</summary>
/// <remarks>
/// The score is cheap at any slope, but each critical value takes a bootstrap under that slope's own null. Critical values change slowly,
/// so they are drawn far out and at the end found so far, and interpolated, until the end agrees with its own.
/// </remarks>
internal sealed class PooledInterval
{
    public const int MostRounds = 5;

    /// <summary>Where the search starts, over the normal critical value.</summary>
    private const double FirstGuess = 1.2;

    /// <summary>The gap between the score and its critical value, as a share of that, within which interpolation takes over.</summary>
    private const double Agreement = 0.1;

    /// <summary>Distances in steps, growing by half. A slope that is not rejected at the last leaves the end open.</summary>
    private static readonly double[] Ladder = [.. Enumerable.Range(0, 29).Select(rung => Math.Pow(1.5, rung) - 1)];

    private readonly Func<double, double> _score;
    private readonly double _centre, _step, _firstCritical;
    private readonly double[] _scoresOnLadder;
    private readonly SortedList<double, double> _criticalAtDistance = [];
    private bool _agreed;

    /// <param name="centre">A slope that is not rejected.</param>
    /// <param name="step">About a standard error; negative for the lower end.</param>
    public PooledInterval(Func<double, double> score, double centre, double step, double level)
    {
        _score = score;
        _centre = centre;
        _step = step;
        _firstCritical = FirstGuess * Tails.NormalCritical(level);
        _scoresOnLadder = Array.ConvertAll(Ladder, AbsoluteScore);
        End = Solve();
    }

    /// <summary>The end found so far; infinite if the interval is open.</summary>
    public double End { get; private set; }

    /// <summary>The infinity on this end's side.</summary>
    public double Beyond => _step * double.PositiveInfinity;

    /// <summary>Whether a critical value drawn at <see cref="End"/> could still move it much.</summary>
    public bool IsUnsettled => double.IsFinite(End) && !_agreed;

    private double Distance => (End - _centre) / _step;

    /// <summary>The nearest slope at which the score is zero; failing that, the one met on the way at which it is nearest zero.</summary>
    public static double Centre(Func<double, double> score, double estimate, double stdError)
    {
        var side = score(estimate) < 0 ? -1 : 1;
        double At(double distance) => estimate + (side * stdError * distance);
        double Remaining(double distance) => side * score(At(distance));

        var past = Array.FindIndex(Ladder, distance => Remaining(distance) < 0);
        return At(past > 0 ? Root(Remaining, Ladder[past - 1], Ladder[past]) : Ladder.MinBy(Remaining));
    }

    /// <summary>Takes the critical value of the furthest null, which holds from <paramref name="reach"/> on.</summary>
    public void SetFurthest(double reach, double critical) => _criticalAtDistance[reach / Math.Abs(_step)] = critical;

    /// <summary>Takes the critical value that was drawn at <see cref="End"/>.</summary>
    public void Update(double critical)
    {
        var drawnAt = Distance;
        _criticalAtDistance[drawnAt] = critical;
        End = _criticalAtDistance.Values.All(double.IsFinite) ? Solve() : Beyond;

        // The end may have leapt to slopes further out, which only now are not rejected.
        var scoreAgrees = Math.Abs(AbsoluteScore(drawnAt) - critical) <= Agreement * critical;
        _agreed = scoreAgrees && Distance <= 1.5 * drawnAt;
    }

    /// <summary>Takes a more precise critical value at <see cref="End"/>, and moves those from fewer draws by as much.</summary>
    public void Refine(double critical)
    {
        var change = critical - Critical(Distance);
        foreach (var distance in _criticalAtDistance.Keys.ToList())
            _criticalAtDistance[distance] += change;
        Update(critical);
    }

    private static double Root(Func<double, double> function, double from, double to) =>
        Brent.TryFindRoot(function, from, to, 1e-8, 100, out var root) ? root : to;

    private double AbsoluteScore(double distance) => Math.Abs(_score(_centre + (_step * distance)));

    private double Solve()
    {
        var last = Enumerable.Range(0, Ladder.Length).LastOrDefault(rung => _scoresOnLadder[rung] <= Critical(Ladder[rung]), -1);
        if (last == Ladder.Length - 1)
            return Beyond;
        return last < 0 ? _centre : _centre + (_step * Root(distance => AbsoluteScore(distance) - Critical(distance), Ladder[last], Ladder[last + 1]));
    }

    /// <summary>Linear between the drawn values, and level beyond them.</summary>
    private double Critical(double distance)
    {
        var distances = _criticalAtDistance.Keys;
        var values = _criticalAtDistance.Values;
        var above = distances.Count(known => known < distance);
        if (above == 0 || above == distances.Count)
            return distances.Count == 0 ? _firstCritical : values[Math.Max(above - 1, 0)];
        var share = (distance - distances[above - 1]) / (distances[above] - distances[above - 1]);
        return values[above - 1] + (share * (values[above] - values[above - 1]));
    }
}
