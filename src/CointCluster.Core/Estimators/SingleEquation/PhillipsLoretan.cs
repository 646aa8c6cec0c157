using static CointCluster.Core.Numerics.Algebra;

namespace CointCluster.Core.Estimators;

/// <summary>DOLS with lags of the equilibrium error itself (Hamilton, 19.3.35), by Gauss-Newton on their coefficients phi.</summary>
internal sealed class PhillipsLoretan : DynamicGls
{
    private const int MostSteps = 1_000, MostHalvings = 20;

    /// <summary>The search ends when a step lowers the sum of squares by less than this share.</summary>
    private const double Tolerance = 1e-13;

    public override UnitFit Fit(UnitData data)
    {
        var (wide, dols, start) = Start(data);
        if (dols.Redundant >= 0)
            return dols;
        var rows = data.Rows;
        var terms = data.Spec.DeterministicTerms;
        var order = start.Length;
        Matrix deterministic = wide.Deterministic(), controls = data.Controls();
        UnitFit Given(double[] phi, Matrix further) =>
            new(Join(Filter(deterministic, phi, rows), further, controls), Filter(wide.X(), phi, rows), Filter(wide.Y(), phi, rows)) { Order = order };

        // The slopes have a pole where phi sums to 1. The unrestricted regression on lags of y and x starts on its proper side.
        var lags = Enumerable.Range(1, order);
        var phi = new LeastSquares(Join([data.Deterministic(), data.X(), controls, .. lags.Select(data.X), .. lags.Select(data.Y)]))
            .Coefficients(data.Y())
            .Span(0)[^order..].ToArray();
        var fit = Given(phi, new Matrix(rows, 0));
        for (var step = 0; step < MostSteps; step++)
        {
            // Linearized in phi, the model gains the lagged errors as regressors, and their coefficients are the step.
            var errors = wide.Y() - (wide.X() * fit.Slopes) - (deterministic * fit.Others(fit.Slopes).RowRange(0, terms));
            var linear = Given(phi, Build(rows, order, (t, lag) => errors[errors.Rows - rows + t - lag - 1]));
            var direction = linear.Others(linear.Slopes).RowRange(terms, order);
            var before = fit;
            for (var halvings = 0; halvings < MostHalvings && fit == before && linear.Variance[0] < (1 - Tolerance) * before.Variance[0]; halvings++)
            {
                double[] trial = [.. phi.Select((value, lag) => value + Math.ScaleB(direction[lag], -halvings))];
                if (Given(trial, new Matrix(rows, 0)) is var next && next.Variance[0] < before.Variance[0])
                    (phi, fit) = (trial, next);
            }

            if (fit == before)
                return linear;
        }

        throw new InvalidInputException(
            "its least squares do not converge, as when the errors have a unit root. Use `--method dgls`.");
    }
}
