using CointCluster.Core.FirstStep;
using static CointCluster.Core.Numerics.Algebra;

namespace CointCluster.Core.Estimators;

/// <summary>2SLS for one equation of a structural VAR, with the lags of all its variables as instruments (Hsiao and Wang, 3.2).</summary>
internal class TwoStage : UnitRegression
{
    private const double IdentificationSize = 0.05;

    public override bool CanBootstrap(PanelShape shape, Resampling resample) => false;

    /// <summary>The VAR's order sets the lags of all units.</summary>
    public override Specification Alone(Specification system, int periods, Shifts shifts) => system.Balanced(periods, system.Longest);

    /// <summary>A formula with no lags of its own gets every lag of the variables that it names.</summary>
    protected override Specification Complete(Specification spec, Labels labels)
    {
        var written = labels.Equation ?? throw new InvalidInputException(
            "The 2SLS methods estimate one equation of a structural VAR. List all of that VAR's variables with `--system`.");
        var settings = spec.Regression ?? throw new InvalidOperationException("The specification has no regression.");
        var longest = written.Max(term => term.Lag);
        var m = spec.Shape.Regressors + 1;
        var order = settings.VarOrder
            ?? (longest > 0 ? longest : throw new InvalidInputException("The 2SLS methods need the VAR's lags. Give them, as in `--var-order 2`."));
        ModelOptions.Require(longest <= order, $"The formula has a lag of {longest}, beyond `--var-order {order}`. Raise that, or shorten the lag.");
        ModelOptions.Require(
            (long)order * m < spec.Shape.Periods,
            $"`--var-order {order}` needs {(long)order * m:N0} instruments, and the data hold {spec.Shape.Periods:N0} periods. Lower it.");
        LagTerm[] terms = longest > 0 ? written :
            [.. written, .. from lag in Enumerable.Range(1, order) from term in written.Prepend(new LagTerm(m - 1, 0)) select term with { Lag = lag }];
        ModelOptions.Require(
            terms.Length <= m * order,
            $"The equation is not identified: it has {terms.Length} coefficients, and the system gives {Wording.Count(m * order, "instrument")}. " +
            "Leave more of the variables in `--system` out of the formula.");
        return spec with { Longest = new Shifts(0, order - 1), Regression = settings with { VarOrder = order, Terms = terms } };
    }

    protected override long Columns(Specification spec) => spec.DeterministicTerms + ((spec.Longest.Lags + 2L) * (spec.Shape.Regressors + 1));

    public override UnitFit Fit(UnitData data) => new Equation(data).Fit(null);

    /// <summary>The static regression on all of the VAR's variables says nothing about the equation.</summary>
    protected override UnitFault? Write(UnitData data, FirstSteps output, int unit) => Fit(data).WriteTo(output, unit);

    public override PanelDetails Describe(Panel panel, Plan plan, EstimationOptions options, Restriction[] restrictions)
    {
        var details = PanelDetails.Of(panel, plan, options, [], (data, _) => Identification(data));
        if (details.Tests.FindAll(test => test.PValue > IdentificationSize) is { Count: > 0 } weak)
        {
            details.Warnings.Add(
                $"The instruments may not identify the equation in {Wording.List(weak.Select(test => test.Unit ?? ""))}: " +
                "the rank condition is not confirmed at 5%. Do not trust the estimates there.");
        }

        return details;
    }

    /// <summary>Anderson's test of the rank condition: the smallest canonical correlation of regressors and instruments is zero.</summary>
    private static UnitDetails Identification(UnitData data)
    {
        var equation = new Equation(data);
        var smallest = new CanonicalCorrelations(equation.Instruments, new LeastSquares(equation.Cleared)).Squared[^1];
        var df = equation.Instruments.Root.Rows - equation.Cleared.Columns + 1;
        return new UnitDetails { Test = (EstimateTest.Identification, data.Rows * smallest, df) };
    }

    /// <summary>The equation's columns. The instruments are cleared of the deterministic terms, and end in the levels at the last lag.</summary>
    protected sealed class Equation
    {
        private readonly UnitData _data;
        private readonly Matrix _regressors;

        public Equation(UnitData data)
        {
            _data = data;
            Order = data.Spec.Longest.Lags + 1;
            _regressors = Join(
                [.. (data.Settings.Terms ?? []).Select(
                    term => term.Variable < data.Spec.Shape.Regressors ? data.X(term.Lag).Column(term.Variable) : data.Y(term.Lag))]);
            Deterministic = new LeastSquares(data.Deterministic());
            var instruments = Join([.. Enumerable.Range(1, Order - 1).Select(data.Dz), data.Z(Order)]);
            Instruments = new LeastSquares(Deterministic.Residuals(instruments), instruments);
            Cleared = Deterministic.Residuals(_regressors);
            ModelOptions.Require(
                Instruments.FirstDropped < 0, "a variable in `--system` is deterministic, or follows from the others. Remove it.");
        }

        public int Order { get; }

        private LeastSquares Deterministic { get; }

        public LeastSquares Instruments { get; }

        /// <summary>The regressors, cleared of the deterministic terms.</summary>
        public Matrix Cleared { get; }

        /// <summary>The levels at the last lag, cleared likewise.</summary>
        public Matrix Levels => Deterministic.Residuals(_data.Z(Order));

        /// <param name="correction">What to take off the product of <see cref="Levels"/> and y.</param>
        public UnitFit Fit(Matrix? correction)
        {
            var fitted = _regressors - Instruments.Residuals(Cleared);
            Matrix? bias = correction is { } c
                ? Instruments.Coefficients(Cleared).RowRange(Instruments.Root.Rows - c.Rows, c.Rows).Cross(c)
                : null;
            var fit = new UnitFit(_data.Deterministic(), fitted, _data.Y(), bias) { Order = Order };
            ModelOptions.Require(
                fit.Redundant < 0,
                "the equation is not identified, since the variables that it leaves out do not move its regressors. Change the formula, or `--system`.");
            fit.Errors = Deterministic.Residuals(_data.Y()) - (Cleared * fit.Slopes);
            fit.Variance = fit.Errors.Moments();
            return fit;
        }
    }
}
