using CointCluster.Core.Hierarchy;
using CointCluster.Core.Numerics;
using MathNet.Numerics.Distributions;
using DenseMatrix = MathNet.Numerics.LinearAlgebra.Double.DenseMatrix;

namespace CointCluster.Studies;

/// <summary>The hierarchical model run forwards, as docs/hierarchical.md states it: parameters from their priors, and data from those.</summary>
/// <remarks>It shares only the order of the parameters with the sampler, and takes its random numbers from another library.</remarks>
/// <param name="frame">Gives the constants of the priors, the controls, and the periods before each run of rows.</param>
internal sealed class ForwardModel(StandardPanel frame, ModelForm form, Random random)
{
    private readonly ModelColumns _columns = form.Columns;
    private readonly int _k = form.Columns.Regressors;

    /// <summary>Overwrites a state with a draw from the priors, before their truncation. Returns whether every unit's gap closes.</summary>
    public bool DrawParameters(ChainState state)
    {
        var priors = form.Priors;
        foreach (var (index, term) in form.Equations.SelectMany(terms => terms).Index())
        {
            state.Means[index] = Gauss(priors.ShortRunMean);
            state.Precisions[index] = ChiSquared.Sample(random, 1) / (term.Spread * term.Spread);
        }

        // Huang and Wand: the precision is Wishart with k + 1 degrees of freedom, and the inverse scale 4 diag(a) with gamma-distributed a.
        double[] mixing = [.. Enumerable.Range(0, _k).Select(_ => Gamma.Sample(random, 0.5, 1 / (priors.SlopeSpread * priors.SlopeSpread)))];
        var normals = DenseMatrix.Create(_k + 1, _k, (_, j) => Gauss(1 / Math.Sqrt(4 * mixing[j])));
        var precision = normals.TransposeThisAndMultiply(normals);
        for (var i = 0; i < _k; i++)
        {
            state.MeanSlopes[i] = Gauss(priors.Vague);
            for (var j = 0; j < _k; j++)
                state.SlopePrecision[i, j] = precision[i, j];
        }

        for (var t = 0; t < frame.Periods; t++)
        {
            state.Weights[t] = Math.Sqrt(ChiSquared.Sample(random, priors.Calm) / priors.Calm);
            for (var factor = 0; factor < _columns.Factors; factor++)
                state.Factors[factor, t] = Gauss(1 / state.Weights[t]);
        }

        var root = precision.Cholesky().Factor.Transpose();
        double[] Departures() => root.Solve(DenseMatrix.Create(_k, 1, (_, _) => Gauss(1))).Column(0).ToArray();
        return Enumerable.Range(0, frame.Units.Length).All(unit => DrawUnit(state, unit, Departures()));
    }

    /// <summary>A panel drawn at a state's parameters.</summary>
    public StandardPanel DrawData(ChainState state) =>
        frame with { Units = [.. frame.Units.Select((unit, index) => unit with { Series = DrawSeries(state, index) })] };

    private double Gauss(double deviation) => Normal.Sample(random, 0, deviation);

    private double Size(int unit, int equation) => frame.Units[unit].Deviations[_columns.Change(equation, 0)];

    private bool DrawUnit(ChainState state, int unit, double[] departures)
    {
        var (own, lane) = (state.Units[unit / Eights.Units], unit % Eights.Units);
        var pulls = new double[_k + 1];
        foreach (var (equation, terms) in form.Equations.Index())
        {
            own.Precisions[equation, lane] = ChiSquared.Sample(random, 2) / (form.Priors.VarianceFloor * Math.Pow(Size(unit, equation), 2));
            foreach (var (place, term) in terms.Index())
            {
                var index = form.FirstCoefficient(equation) + place;
                var coefficient = own.Coefficients[equation][place, lane] = state.Means[index] + Gauss(1 / Math.Sqrt(state.Precisions[index]));
                pulls[equation] += term.Kind == TermKind.Gap ? coefficient : term is { Kind: TermKind.Change, Lag: 0 } ? coefficient * pulls[term.Index] : 0;
            }
        }

        for (var level = 0; level < form.Levels; level++)
            own.Relation[level, lane] = Gauss(form.Priors.Vague);
        for (var j = 0; j < _k; j++)
        {
            own.Drifts[j, lane] = Gauss(form.Priors.Vague);
            own.Slopes[j, lane] = state.MeanSlopes[j] + departures[j];
        }

        return pulls[_k] < frame.TypicalSlopes.Select((slope, j) => slope * pulls[j]).Sum();
    }

    private Matrix DrawSeries(ChainState state, int unit)
    {
        var (own, lane) = (state.Units[unit / Eights.Units], unit % Eights.Units);
        var constants = frame.Units[unit];
        var z = constants.Series.Copy();
        double Controls(int t) => Enumerable.Range(0, _columns.Controls).Sum(control => own.Relation[control, lane] * z[t, _k + 1 + control]);
        double Gap(int t) => z[t, _k] - Controls(t) - (form.HasConstant ? own.Relation[_columns.Controls, lane] : 0)
            - Enumerable.Range(0, _k).Sum(j => own.Slopes[j, lane] * z[t, j]);
        double Growth(int variable, int t) => variable < _k ? own.Drifts[variable, lane]
            : Enumerable.Range(0, _k).Sum(j => own.Slopes[j, lane] * own.Drifts[j, lane]) + Controls(t) - Controls(t - 1);
        double Column(int column, int t)
        {
            if (column >= _columns.Factor(0))
                return state.Factors[column - _columns.Factor(0), t];
            var cell = _columns.Of(z, new RowSet().Select([new Stretch(t, t + 1)]))[0, column];
            return constants.Deviations[column] > 0 ? (cell - constants.Means[column]) / constants.Deviations[column] : 0;
        }

        // The opening gap is drawn. The changes before it are given, so y moves alike in those periods.
        var opening = constants.Rows.First - 1;
        var shift = Gauss(Math.Sqrt(form.Priors.Opening * constants.GapVariance)) - Gap(opening);
        for (var t = opening - _columns.Lags; t <= opening; t++)
            z[t, _k] += shift;

        foreach (var t in Enumerable.Range(0, constants.Rows.Count).Select(row => constants.Rows[row]))
        {
            foreach (var (equation, terms) in form.Equations.Index())
            {
                double Value(Term term) => term.Kind switch
                {
                    TermKind.Gap => Gap(t - 1),
                    TermKind.Change => z[t - term.Lag, term.Index] - z[t - term.Lag - 1, term.Index] - Growth(term.Index, t - term.Lag),
                    _ => Size(unit, equation) * Column(term.Index, t),
                };
                var expected = terms.Select((term, place) => own.Coefficients[equation][place, lane] * Value(term)).Sum();
                var shock = Gauss(1 / Math.Sqrt(own.Precisions[equation, lane]) / state.Weights[t]);
                z[t, equation] = z[t - 1, equation] + Growth(equation, t) + expected + shock;
            }
        }

        return z;
    }
}
