using MathNet.Numerics.RootFinding;

namespace CointCluster.Core.Inference;

/// <summary>The search for one end of a pooled slope's robust interval: the first slope, outwards from a score of zero, that is rejected.</summary>
/// <remarks>
/// The score is cheap at any slope, but each critical value takes a bootstrap in that slope's own world. Critical values change slowly,
/// so they are drawn at the end found so far, and interpolated, until the end agrees with its own.
/// </remarks>
internal sealed class PooledInterval
{
    public const int MostRounds = 5;

    /// <summary>Where the search starts, over the normal critical value. Only the number of rounds depends on it.</summary>
    private const double FirstGuess = 1.2;

    /// <summary>The gap between the score and its critical value, as a share of that, within which interpolation takes over.</summary>
    private const double Agreement = 0.1;

    /// <summary>Steps outwards grow by half. After this many, a slope is some hundred thousand standard errors away, and the end is open.</summary>
    private const int MostSteps = 28;

    private readonly Func<double, double> _score;
    private readonly double _centre, _step, _firstCritical;
    private readonly SortedList<double, double> _criticalAtDistance = [];

    /// <param name="score">The score at a slope.</param>
    /// <param name="centre">A slope that is not rejected.</param>
    /// <param name="step">About a standard error; negative for the lower end.</param>
    /// <param name="level">The coverage.</param>
    public PooledInterval(Func<double, double> score, double centre, double step, double level)
    {
        _score = score;
        _centre = centre;
        _step = step;
        _firstCritical = FirstGuess * Tails.NormalCritical(level);
        End = Solve();
    }

    /// <summary>Infinite if open.</summary>
    public double End { get; private set; }

    /// <summary>Whether a critical value drawn at <see cref="End"/> could still move it much.</summary>
    public bool IsUnsettled => double.IsFinite(End) && !Agreed;

    private bool Agreed { get; set; }

    /// <summary>The slope at which the score is zero; failing that, the one met on the way at which it is nearest zero.</summary>
    public static double Centre(Func<double, double> score, double estimate, double stdError)
    {
        var side = score(estimate) < 0 ? -1 : 1;
        double At(double distance) => estimate + (side * stdError * distance);
        return At(FirstCrossing(distance => -side * score(At(distance))) ?? Ladder().MinBy(distance => Math.Abs(score(At(distance)))));
    }

    /// <summary>Takes the critical value that was drawn at <see cref="End"/>.</summary>
    public void Update(double critical)
    {
        Agreed = Math.Abs(Math.Abs(_score(End)) - critical) <= Agreement * critical;
        _criticalAtDistance[(End - _centre) / _step] = critical;
        End = double.IsFinite(critical) ? Solve() : _step * double.PositiveInfinity;
    }

    /// <summary>Takes a more precise critical value at <see cref="End"/>, and moves those from fewer draws by as much.</summary>
    public void Refine(double critical)
    {
        var change = critical - Critical((End - _centre) / _step);
        foreach (var distance in _criticalAtDistance.Keys.ToList())
            _criticalAtDistance[distance] += change;
        Update(critical);
    }

    private static IEnumerable<double> Ladder() => Enumerable.Range(0, MostSteps + 1).Select(step => Math.Pow(1.5, step) - 1);

    /// <summary>The least distance at which a function becomes positive, or null.</summary>
    private static double? FirstCrossing(Func<double, double> function)
    {
        double inside = 0;
        foreach (var distance in Ladder())
        {
            if (function(distance) > 0)
                return distance == 0 ? 0 : Brent.TryFindRoot(function, inside, distance, 1e-8, 100, out var root) ? root : distance;
            inside = distance;
        }

        return null;
    }

    private double Solve()
    {
        var distance = FirstCrossing(distance => Math.Abs(_score(_centre + (_step * distance))) - Critical(distance));
        return _centre + (_step * (distance ?? double.PositiveInfinity));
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
