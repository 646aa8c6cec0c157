namespace CointCluster.Core.LongRun;

/// <summary>Estimates the long-run covariance of the errors across units, and remembers what it last chose.</summary>
internal sealed class LongRunEstimator(Dense dense, Labels labels)
{
    private UnitAutoregressions? _autoregressions;
    private ArSurCovariance? _arSur;
    private FactorCovariance? _factor;
    private KernelCovariance? _kernel;
    private UnbalancedInnovations? _innovations;
    private SequentialCovariance? _sequential;

    /// <summary>The last settings with the factor count fixed. Draws choose their AR orders and bandwidth afresh.</summary>
    public LongRunSettings ForDraws { get; private set; }

    /// <summary>What the last estimate chose.</summary>
    public LongRunChoices Choices()
    {
        var orders = _autoregressions?.Orders.ToArray();
        var nearUnitRoot = Enumerable.Range(0, orders?.Length ?? 0).Where(unit => _autoregressions?.Persistence(unit) > UnitAutoregressions.PersistenceCap);
        return new LongRunChoices(ForDraws, _kernel?.Bandwidth, orders, [.. nearUnitRoot], _kernel is { PrewhiteningCapped: true });
    }

    /// <summary>Estimates the covariance. The result is valid until the next call.</summary>
    /// <param name="errors">A column for each unit.</param>
    /// <param name="present">For an unbalanced panel, 1 on each unit's own rows.</param>
    public UnitMatrix Estimate(in Matrix errors, LongRunSettings settings, in Matrix present = default) =>
        Checked(Compute(errors, settings, present), errors.Columns, settings, labels);

    /// <summary>Refuses a long-run variance that is not positive.</summary>
    public static UnitMatrix Checked(UnitMatrix omega, int count, LongRunSettings settings, Labels labels)
    {
        List<string>? faulty = null;
        for (var i = 0; i < count; i++)
        {
            if (!(omega[i, i] > 0))
                (faulty ??= []).Add(labels.Units[i]);
        }

        if (faulty is null)
            return omega;
        var units = new Exclusion(faulty, count);
        throw new InvalidInputException(
            $"The long-run variance of {units.Place} is not positive under `--lrv {settings.Method.Name()}`. " +
            $"Use another `--lrv` or `--kernel`{units.OrLeaveOut}");
    }

    private UnitMatrix Compute(in Matrix errors, LongRunSettings settings, in Matrix present)
    {
        ForDraws = settings;
        if (settings.Method == LongRunMethod.Kernel)
            return (_kernel ??= new KernelCovariance(dense)).Estimate(errors, settings);

        _autoregressions ??= new UnitAutoregressions(dense);
        _autoregressions.Fit(errors, settings, present);
        var unbalanced = present.Columns == 0 ? null : (_innovations ??= new UnbalancedInnovations(dense)).Load(errors, present, _autoregressions);
        if (settings.Method == LongRunMethod.ArSur)
        {
            return unbalanced is null
                ? (_arSur ??= new ArSurCovariance(dense, labels)).Estimate(errors, _autoregressions)
                : (_sequential ??= new SequentialCovariance(dense, labels)).Estimate(unbalanced);
        }

        _factor ??= new FactorCovariance(dense);
        var factored = unbalanced is null ? _factor.Estimate(errors, _autoregressions, settings.Factors) : _factor.Estimate(unbalanced, settings.Factors);
        ForDraws = settings with { Factors = factored.Loadings.Columns };
        return factored;
    }
}
