using CsCheck;

namespace CointCluster.Tests;

internal static class Expect
{
    /// <summary>Within a relative tolerance, or that share of <paramref name="scale"/> if larger.</summary>
    public static void Near(double expected, double? actual, double tolerance, double scale = 0) => Assert.True(
        Math.Abs(expected - actual.GetValueOrDefault(double.NaN)) <= tolerance * Math.Max(Math.Abs(expected), scale),
        $"Expected {expected:R} within {tolerance}, but got {actual:R}.");

    /// <summary>Asserts a refusal whose message holds all the given parts.</summary>
    public static void Refusal(Func<object?> action, params string[] parts) => Parts(Assert.Throws<InvalidInputException>(action).Message, parts);

    public static void Parts(string text, params string[] parts)
    {
        foreach (var part in parts)
            Assert.Contains(part, text, StringComparison.Ordinal);
    }

    public static Gen<T> AnyOf<T>(T[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);

    /// <summary>Checks a property on cases from a fixed stream, so that a failure repeats. CsCheck_Seed picks another stream.</summary>
    public static void ForAll<T>(this Gen<T> cases, int count, Action<T> property)
    {
        var stream = PCG.Parse(Environment.GetEnvironmentVariable("CsCheck_Seed") ?? "0N0XIzNsQ0O2");
        for (var i = 0; i < count; i++)
        {
            cases.Sample(property, seed: stream.ToString(), iter: 1, threads: 1);
            cases.Generate(stream, null, out _);
        }
    }
}
