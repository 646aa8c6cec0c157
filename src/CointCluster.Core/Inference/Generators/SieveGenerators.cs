using CointCluster.Core.Replication;

namespace CointCluster.Core.Inference;

/// <summary>A relation with known slopes, whose errors and regressors a <see cref="Sieve"/> draws.</summary>
/// <param name="Slopes">The true slopes: pooled, or unit by unit.</param>
/// <param name="Rules">How the sieve is fitted to the errors at those slopes.</param>
internal sealed record KnownSlopes(Specification Spec, double[] Slopes, SieveRules Rules) : Generator
{
    public override DrawSample Fit(PanelSample sample, DrawSettings settings)
    {
        var sieve = new Sieve(Dense.Serial, Spec, settings, Rules);
        sieve.Fit(sample, Slopes);
        return sieve.Draw;
    }
}

/// <summary>A panel whose variables are all integrated, and in which nothing is cointegrated. Its draws have no effects of dummies.</summary>
internal sealed record NoCointegration(Specification Spec, SieveRules Rules) : Generator
{
    public override DrawSample Fit(PanelSample sample, DrawSettings settings)
    {
        // To the sieve, a response is one more regressor, which no other unit shares.
        var shape = sample.Shape;
        var integrated = shape with { Regressors = shape.Regressors + shape.Responses, Responses = 0 };
        var shared = settings.SharedRegressors?.Chunk(shape.Regressors).SelectMany(unit => unit.Concat(new bool[shape.Responses])).ToArray();
        var sieve = new Sieve(Dense.Serial, Spec with { Shape = integrated }, settings with { SharedRegressors = shared }, Rules);
        sieve.Fit(new PanelSample(integrated, AssumptionChecks.WithoutDummies(sample).Values), []);
        return stream => new PanelSample(shape, sieve.Draw(stream).Values);
    }
}
