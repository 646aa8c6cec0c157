using System.Runtime.CompilerServices;

namespace CointCluster.Core.Hierarchy;

/// <summary>Draws the covariance of the slopes across units: given the units' slopes, and by Metropolis steps with those integrated out.</summary>
/// <remarks>The first way alone would stick where the units' slopes have come close together. The prior is Huang and Wand's (2013).</remarks>
internal sealed class SpreadStep(ModelForm form, UnitBatch[] batches, int units, ChainState state)
{
    /// <summary>The degrees of freedom of the half-t prior on each slope's standard deviation. Two make all correlations equally likely.</summary>
    private const double Freedom = 2;

    /// <summary>The data tell a variance's logarithm to about the root of 2 / N at best, and may tell little. Steps of two sizes take turns.</summary>
    private const double LongStep = 3, ShortStepAtOneUnit = 8;

    private readonly int _k = form.Columns.Regressors;

    /// <summary>The Metropolis steps of a sweep, for each regressor. A few units leave the spread a long tail to roam, and make steps cheap.</summary>
    private readonly int _steps = batches.Length == 1 ? 12 : 2;

    private readonly Eights _deviations = new(form.Columns.Regressors), _cells = new(BatchGaussian.Cells(form.Columns.Regressors));
    private readonly Matrix _root = Square(form), _other = Square(form), _direction = new(form.Columns.Regressors, 1);

    /// <summary>Draws the inverse covariance from its Wishart distribution, by Bartlett's decomposition.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DrawGivenSlopes(SequentialRandom random)
    {
        _other.Clear();
        for (var i = 0; i < _k; i++)
        {
            // The prior is a Wishart whose scale has a gamma prior in turn.
            var mixing = random.ChiSquare(Freedom + _k) / 2 / MixingRate(state.SlopePrecision[i, i]);
            for (var j = 0; j <= i; j++)
            {
                _root[i, j] = Scatter(i, j) + (i == j ? 2 * Freedom * mixing : 0);
                _other[i, j] = i == j ? Math.Sqrt(random.ChiSquare(units + Freedom + _k - 1 - i)) : random.Normal();
            }
        }

        Dense.Serial.Factor(_root);
        for (var j = 0; j < _k; j++)
            Cholesky.SolveUpper(_root, _other.Span(j));
        state.SlopePrecision.Clear();
        Dense.Serial.AddOuter(state.SlopePrecision, _other, _other, 1);
    }

    /// <summary>Stretches or shrinks the covariance along random directions. The units' slopes must be drawn afresh afterwards.</summary>
    /// <param name="likelihoods">Each batch's likelihood of a step in its relations, with all but the slopes integrated out.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DrawWithoutSlopes(BatchGaussian[] likelihoods, SequentialRandom random)
    {
        var density = LogDensity(state.SlopePrecision, likelihoods);
        for (var step = 0; step < _steps * _k; step++)
        {
            var logStretch = random.Normal() * (step % 2 == 0 ? LongStep : ShortStepAtOneUnit / Math.Sqrt(units));
            Stretch(Math.Exp(logStretch), random);
            var proposed = LogDensity(_other, likelihoods);
            if (!(-random.Exponential() < proposed - density + ((units + Freedom + _k - 1) / 2 * logStretch)))
                continue;
            _other.CopyTo(state.SlopePrecision);
            density = proposed;
        }
    }

    private static Matrix Square(ModelForm form) => new(form.Columns.Regressors, form.Columns.Regressors);

    private double MixingRate(double precision) => (Freedom * precision) + (1 / (form.Priors.SlopeSpread * form.Priors.SlopeSpread));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Eight Deviation(int batch, int regressor) => state.Units[batch].Slopes[regressor] - Eights.Of(state.MeanSlopes[regressor]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Scatter(int i, int j)
    {
        var sum = Eight.Zero;
        for (var batch = 0; batch < batches.Length; batch++)
            sum += batches[batch].IsUnit * Deviation(batch, i) * Deviation(batch, j);
        return Eights.Sum(sum);
    }

    /// <summary>Proposes the precision times a factor along one direction, which is uniform where the precision is the identity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Stretch(double factor, SequentialRandom random)
    {
        state.SlopePrecision.CopyTo(_root);
        Dense.Serial.Factor(_root);
        _direction.Clear();
        double squares = 0;
        for (var j = 0; j < _k; j++)
        {
            var coordinate = random.Normal();
            squares += coordinate * coordinate;
            for (var i = j; i < _k; i++)
                _direction[i] += _root[i, j] * coordinate;
        }

        state.SlopePrecision.CopyTo(_other);
        Dense.Serial.AddOuter(_other, _direction, _direction, (factor - 1) / squares);
    }

    /// <summary>The logarithm of a precision's posterior, less the power of its determinant, which a stretch changes by a known amount.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LogDensity(in Matrix precision, BatchGaussian[] likelihoods)
    {
        var slopes = new BatchGaussian(_cells, _k);
        var sum = Eight.Zero;
        for (var batch = 0; batch < batches.Length; batch++)
        {
            var distance = Eight.Zero;
            for (var i = 0; i < _k; i++)
                _deviations[i] = Deviation(batch, i);
            for (var i = 0; i < _k; i++)
            {
                var towards = Eight.Zero;
                for (var j = 0; j < _k; j++)
                    towards += _deviations[j] * precision[i, j];
                for (var j = 0; j <= i; j++)
                    slopes.PrecisionRow(i)[j] = likelihoods[batch].PrecisionRow(form.Levels + i)[form.Levels + j] + Eights.Of(precision[i, j]);
                slopes.Pull[i] = likelihoods[batch].Pull[form.Levels + i] - towards;
                distance += towards * _deviations[i];
            }

            slopes.Eliminate(0, _k);
            sum += batches[batch].IsUnit * (slopes.LogIntegral() - (distance * 0.5));
        }

        var density = Eights.Sum(sum);
        for (var i = 0; i < _k; i++)
            density -= (Freedom + _k) / 2 * Math.Log(MixingRate(precision[i, i]));
        return density;
    }
}
