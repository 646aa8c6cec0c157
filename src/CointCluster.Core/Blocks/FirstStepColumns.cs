using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Blocks;

/// <summary>A block's first steps as one column for each unit: its choices, its small parts, and then its series.</summary>
internal static class FirstStepColumns
{
    /// <summary>Two unrelated units pass for copies in so many directions with a probability of about 1e-30.</summary>
    public const int SketchRows = 6;

    private const int ChoiceRows = 4;

    public static Matrix[] Series(FirstSteps steps) => [steps.X, steps.Errors, steps.Present];

    /// <summary>The errors' products with a few fixed directions.</summary>
    public static Matrix Sketch(in Matrix errors)
    {
        var stream = new RandomStream(0, 1, StreamPurpose.DesignParameters);
        return Algebra.Build(errors.Rows, SketchRows, (t, j) => stream.Uniform((t * SketchRows) + j) - 0.5).Cross(errors);
    }

    public static Matrix Pack(FirstSteps steps, Matrix[] series)
    {
        Matrix[] parts = [.. steps.SmallParts(), .. series];
        var packed = new Matrix(ChoiceRows + parts.Sum(part => part.Rows * (part.Columns / steps.Units)), steps.Units);
        for (var unit = 0; unit < steps.Units; unit++)
        {
            var column = packed.Span(unit);
            var choices = steps.Choices[unit];
            column[0] = choices.Bandwidth;
            column[1] = choices.Order;
            (column[2], column[3]) = choices.ReportedTerms ?? (-1, -1);
            Copy(parts, steps.Units, unit, column[ChoiceRows..], packing: true);
        }

        return packed;
    }

    /// <summary>Puts a block's units among all the others.</summary>
    public static void Unpack(in Matrix packed, int[] units, FirstSteps all, Matrix[] series)
    {
        Matrix[] parts = [.. all.SmallParts(), .. series];
        foreach (var (place, unit) in units.Index())
        {
            var column = packed.Span(place);
            all.Choices[unit] = new UnitChoices(column[0], (int)column[1], column[2] < 0 ? null : ((int)column[2], (int)column[3]));
            Copy(parts, all.Units, unit, column[ChoiceRows..], packing: false);
        }
    }

    private static void Copy(Matrix[] parts, int units, int unit, Span<double> column, bool packing)
    {
        foreach (var part in parts)
        {
            var width = part.Columns / units;
            for (var j = unit * width; j < (unit + 1) * width; j++, column = column[part.Rows..])
            {
                if (packing)
                    part.Span(j).CopyTo(column);
                else
                    column[..part.Rows].CopyTo(part.Span(j));
            }
        }
    }
}
