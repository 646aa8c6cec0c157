namespace CointCluster.Core.Simulation;

/// <summary>The six designs of Mark, Ogaki and Sul (section 2.1), in the variables (u1, u2, dx1, dx2).</summary>
internal static class MarkOgakiSulCases
{
    public static readonly string[] Names = ["I", "II", "III", "IV", "V", "VI"];

    /// <summary>A case's number, from a Roman numeral or a digit.</summary>
    public static int Number(string name) => name is [>= '1' and <= '6'] ? name[0] - '0'
        : Array.IndexOf(Names, name.ToUpperInvariant()) is >= 0 and var index ? index + 1
        : throw new InvalidInputException($"`{DesignSpec.MarkOgakiSul}` has no case '{name}'. Give one of I, II, III, IV, V and VI.");

    public static DesignSpec Spec(int number, IReadOnlyList<double> slopes)
    {
        ModelOptions.Require(number is >= 1 and <= 6, $"`{DesignSpec.MarkOgakiSul}` has no case {number}. Use I to VI.");
        ModelOptions.Require(slopes.Count == 2, $"`--slopes` has {Wording.Count(slopes.Count, "value")}. Give two, such as 1.4,0.6 or 1,1.");

        // Cases I and IV have no feedback across equations; IV to VI scale the first error's variance by ten.
        var across = number is 1 or 4 ? 0 : -0.05;
        var variance = number <= 3 ? 1.0 : 10;
        var covariance = number switch { 1 or 2 => 0.2, 3 => 0.8, 4 or 5 => 0.632, _ => 2.53 };
        return VarDesign.Checked(new DesignSpec(
            DesignSpec.MarkOgakiSul,
            Names[number - 1],
            Regressors: 1,
            [.. slopes],
            [[0.9, 0, 0.05, across], [0, 0.9, across, 0.05], [0.05, across, 0.25, 0], [across, 0.05, 0, 0.25]],
            [[variance, covariance, 0, 0], [covariance, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]],
            DesignSpec.DefaultBurnIn,
            Leads: null,
            Lags: null));
    }
}
