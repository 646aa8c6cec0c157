namespace CointCluster.Core.LongRun;

/// <summary>Estimates the long-run covariance of the errors across units, and remembers what it last chose.</summary>
internal sealed class LongRunEstimator(Dense dense, Labels labels)
{
    private UnitAutoregressions? _autoregressions;
    private ArSurCovariance? _arSur;
    private FactorCovariance? _factor;
    private KernelCovariance? _kernel;

    /// <summary>The last settings with the factor count fixed. Draws choose their AR orders and bandwidth afresh.</summary>
    public LongRunSettings ForDraws { get; private set; }

    /// <summary>What the last estimate chose.</summary>
    public LongRunChoices Choices()
    {
        var orders = _autoregressions?.Orders.ToArray();
        var nearUnitRoot = Enumerable.Range(0, orders?.Length ?? 0).Where(unit => _autoregressions?.Persistence(unit) > UnitAutoregressions.PersistenceCap);
        return new LongRunChoices(ForDraws, _kernel?.Bandwidth, orders, [.. nearUnitRoot], _kernel is { PrewhiteningCapped: true });
    }

    /// <summary>The result is valid until the next call.</summary>
    public UnitMatrix Estimate(in Matrix errors, LongRunSettings settings)
    {
        var omega = Compute(errors, settings);
        List<string>? faulty = null;
        for (var i = 0; i < errors.Columns; i++)
        {
            if (!(omega[i, i] > 0))
                (faulty ??= []).Add(labels.Units[i]);
        }

        if (faulty is null)
            return omega;
        var units = new Exclusion(faulty, errors.Columns);
        throw new InvalidInputException(
            $"The long-run variance of {units.Place} is not positive under `--lrv {settings.Method.Name()}`. " +
            $"Use another `--lrv` or `--kernel`{units.OrLeaveOut}");
    }

    private UnitMatrix Compute(in Matrix errors, LongRunSettings settings)
    {
        ForDraws = settings;
        if (settings.Method == LongRunMethod.Kernel)
            return (_kernel ??= new KernelCovariance(dense)).Estimate(errors, settings);

        _autoregressions ??= new UnitAutoregressions(dense);
        _autoregressions.Fit(errors, settings);
        if (settings.Method == LongRunMethod.ArSur)
            return (_arSur ??= new ArSurCovariance(dense, labels)).Estimate(errors, _autoregressions);

        var factored = (_factor ??= new FactorCovariance(dense)).Estimate(errors, _autoregressions, settings.Factors);
        ForDraws = settings with { Factors = factored.Loadings.Columns };
        return factored;
    }
}
