using CointCluster.Core.Replication;
using CointCluster.Core.Tests;

namespace CointCluster.Core.Inference;

/// <summary>A panel in which the null of a family of tests holds. The sample has each unit's variables side by side, all as regressors.</summary>
/// <param name="Independent">Whether to give up the dependence across units, for the p-values that assume independent ones.</param>
internal sealed record TestNull(TestFamilySpec Spec, bool Independent = false) : Generator
{
    public override DrawSample Fit(PanelSample sample, DrawSettings settings)
    {
        var family = Spec.Create();
        var model = family.ModelOf(sample.Values);
        var shared = DrawSettings.Shared(new PanelSample(sample.Shape, model.Series).OriginalRegressors());
        var vars = new NullVars(family, model, Independent, settings with { SharedRegressors = shared });
        NullCalibration.Run(vars, settings.Seed);
        return stream => new PanelSample(sample.Shape, vars.Draw(stream));
    }
}

/// <summary>The workspace of a <see cref="TestNull"/>: a VAR for each unit, driven by what that VAR leaves of the sample.</summary>
/// <remarks>Draws leave out the deterministic terms that the tests do not notice, and keep the drifts, which they do.</remarks>
internal sealed class NullVars
{
    private readonly NullModel _model;
    private readonly DrawSettings _settings;
    private readonly SpectralRadius _radius = new();
    private readonly Matrix _innovations, _stationary, _levels;
    private readonly InnovationRefill _refill;
    private readonly int[] _picks;
    private readonly Matrix[] _coefficients;
    private int _order;

    /// <param name="independent">Whether each unit takes signs of its own. If not, all take the same signs or dates, which keeps their dependence.</param>
    /// <param name="settings">How to draw. A variable that some units share follows its own past alone, so that their draws agree too.</param>
    public NullVars(TestFamily family, NullModel model, bool independent, DrawSettings settings)
    {
        _settings = settings;
        _model = model with { OwnLagsOnly = [.. model.OwnLagsOnly.Select((own, j) => own || IsShared(j, family.Spec.Variables))] };
        Form = new StationaryForm(family, _model);
        _innovations = new Matrix(Form.Series.Rows, Form.Series.Columns);
        _stationary = new Matrix(Form.Series.Rows, Form.Series.Columns);
        _levels = new Matrix(model.Series.Rows, model.Series.Columns);
        _picks = new int[Form.Series.Rows * (independent ? Form.Units : 1)];
        _coefficients = new Matrix[Form.Units];
        _refill = new InnovationRefill(Form, settings);
    }

    public StationaryForm Form { get; }

    /// <summary>The VARs' parameters, with a column for each unit, as <see cref="StationaryForm"/> lays them out.</summary>
    public Matrix Parameters { get; private set; }

    public bool HasLags => _order > 0;

    /// <param name="parameters">The VARs take them over, and scale down any that are explosive.</param>
    /// <param name="ownShares">For each parameter, the share of a unit's own estimate in it.</param>
    public void Set(Matrix parameters, double[] ownShares)
    {
        Parameters = parameters;
        var used = Enumerable.Range(0, Form.Coefficients).Where(place => parameters.RowRange(place, 1).Squares > 0);
        _order = used.Select(place => (place / Form.Variables / Form.Variables) + 1).DefaultIfEmpty().Max();
        for (var unit = 0; unit < Form.Units; unit++)
        {
            _radius.Cap(parameters.Block(0, unit, Form.Variables * Form.Variables * _order, 1).Folded(Form.Variables), _model.RootCap);
            _coefficients[unit] = Form.Unrotated(parameters, unit);
            Filter(unit);
        }

        if (_settings.Resample == Resampling.Dates)
            _innovations.Centred().CopyTo(_innovations);
        else
            _refill.Run(_innovations, [.. _model.Integrated.Select((integrated, j) => integrated && ownShares[Form.Coefficients + j] == 0 ? 1 : 0)]);
    }

    /// <summary>A draw like <see cref="StationaryForm.Series"/>, valid until the next.</summary>
    public Matrix DrawStationary(RandomStream stream)
    {
        var wild = _settings.Resample == Resampling.Wild;
        stream.Indices(_picks, wild ? 2 : _stationary.Rows);
        for (var column = 0; column < _stationary.Columns; column++)
        {
            Span<double> innovations = _innovations.Span(column), shocks = _stationary.Span(column);
            var picks = _picks.AsSpan(Form.Places[column / Form.Variables] * shocks.Length % _picks.Length);
            for (var t = 0; t < shocks.Length; t++)
                shocks[t] = wild ? (1 - (2 * picks[t])) * innovations[t] : innovations[picks[t]];
        }

        for (var unit = 0; unit < Form.Units; unit++)
        {
            var series = Form.Unit(_stationary, unit);
            AddPast(series, series, unit, 1);
            AddDrifts(series, Parameters.Span(unit), 1);
        }

        return _stationary;
    }

    /// <summary>A draw like the sample, from its starting values, valid until the next.</summary>
    public Matrix Draw(RandomStream stream)
    {
        var stationary = DrawStationary(stream);
        var lost = _levels.Rows - stationary.Rows;
        for (var column = 0; column < _levels.Columns; column++)
        {
            var integrated = _model.Integrated[column % Form.Variables];
            var scale = Form.Scales[column];
            var run = Form.RunOf(column / Form.Variables);
            Span<double> from = stationary.Span(column)[run.Start..], levels = _levels.Span(column)[run.Start..run.End];
            Coverage.FillGaps(_levels.Column(column), [run], double.NaN);

            levels[0] = Form.Starts[column];
            for (var t = lost; t < levels.Length; t++)
                levels[t] = (scale * from[t - lost]) + (integrated ? levels[t - 1] : 0);
        }

        return _levels;
    }

    private bool IsShared(int variable, int variables) => _settings.SharedRegressors?.Chunk(variables).Any(unit => unit[variable]) ?? false;

    /// <summary>The innovations that would give the sample back. With the true parameters, their signs make an exact test.</summary>
    private void Filter(int unit)
    {
        var parameters = Parameters.Span(unit);
        var deviations = Form.Unit(_stationary, unit);
        var innovations = Form.Unit(_innovations, unit);
        Form.Unit(Form.Series, unit).CopyTo(deviations);
        AddDrifts(deviations, parameters, -1);
        deviations.CopyTo(innovations);
        AddPast(innovations, deviations, unit, -1);
    }

    /// <summary>Adds the VAR's terms in the lags of a series, from the first period on. The target may be that series.</summary>
    private void AddPast(in Matrix target, in Matrix series, int unit, double sign)
    {
        var m = series.Columns;
        var coefficients = _coefficients[unit];
        for (var t = 1; t < target.Rows && _order > 0; t++)
        {
            for (var equation = 0; equation < m; equation++)
            {
                double sum = 0;
                for (var lag = 1; lag <= Math.Min(_order, t); lag++)
                {
                    for (var j = 0; j < m; j++)
                        sum += coefficients[equation, ((lag - 1) * m) + j] * series[t - lag, j];
                }

                target[t, equation] += sign * sum;
            }
        }
    }

    private void AddDrifts(in Matrix series, ReadOnlySpan<double> parameters, double sign)
    {
        for (var j = 0; j < series.Columns; j++)
            Dense.Serial.Subtract(series.Column(j), series.Column(j), -sign * parameters[Form.Coefficients + j]);
    }
}
