using static CointCluster.Reports.Page;

namespace CointCluster.Reports;

/// <summary>A fitted error-correction model, for reading.</summary>
internal static class SystemReport
{
    /// <param name="page">The page.</param>
    /// <param name="model">The system.</param>
    /// <param name="whole">Whether to go on past the long run, to the dynamics.</param>
    /// <param name="coefficients">Writes a table of coefficients.</param>
    public static void Write(Page page, ErrorCorrectionModel model, bool whole, Action<FormattableString, IEnumerable<Coefficient>> coefficients)
    {
        var (names, trends) = (model.Variables, model.Variables.Skip(model.Vectors.Count).Select(name => $"trend of {name}").ToList());
        void Table(FormattableString title, IEnumerable<string> rows, IEnumerable<string> columns, IEnumerable<IReadOnlyList<double>> values) =>
            page.Table(title, ["", .. columns], labels: 1, rows.Zip(values, string[] (name, row) => [name, .. row.Select(value => Number(value))]));

        var eigenvalues = string.Join(", ", model.Eigenvalues.Select(value => Number(value)));
        Table(
            $"Cointegrating vectors of {model.Unit}; eigenvalues {eigenvalues}; log likelihood {Fixed(model.LogLikelihood, 3)}",
            model.Vectors.Select((_, i) => $"ec{i + 1}"),
            names.Append("restricted term").Take(model.Vectors[0].Count),
            model.Vectors);
        coefficients($"Loadings, tested against 0", model.Loadings);
        Table($"Common trends: each variable's loadings", names, trends, model.TrendLoadings);
        if (!whole)
            return;
        Table($"Common trends: their steps, in terms of the innovations", trends, names, model.TrendWeights);
        coefficients($"Short-run terms, tested against 0", model.ShortRun);
        Table(
            $"VAR in levels",
            from lag in model.LevelsVar.Index() from name in names select $"{name} on lag {lag.Index + 1}",
            names,
            model.LevelsVar.SelectMany(rows => rows));
        Table(
            $"Impulse responses, to shocks orthogonalized in this order",
            model.ImpulseResponses.Select((_, period) => Fixed(period, 0)),
            from name in names from shock in names select $"{name} to {shock}",
            model.ImpulseResponses.Select(rows => rows.SelectMany(row => row).ToList()));
    }
}
