namespace CointCluster.Core.Hierarchy;

/// <summary>The columns of which every series in a unit's equations is a weighted sum.</summary>
/// <remarks>A unit's variables are its regressors, its response, and then the controls of its relation: any trend, dummies and means over units.</remarks>
/// <param name="Controls">How many variables follow the response.</param>
/// <param name="Lags">Of each variable's change.</param>
internal sealed record ModelColumns(int Regressors, int Controls, int Lags, int Factors)
{
    public const int One = 0, Time = 1;

    /// <summary>The response's number among the variables, and its equation's.</summary>
    public int Response => Regressors;

    public int Equations => Regressors + 1;

    public int Variables => Equations + Controls;

    public int Count => Factor(Factors);

    /// <summary>The periods that a row needs before it.</summary>
    public int Presample => Lags + 1;

    /// <summary>A variable's level in the period before the row's.</summary>
    public int Level(int variable) => 2 + (variable * (Lags + 2));

    public int Change(int variable, int lag) => Level(variable) + 1 + lag;

    public int Factor(int factor) => Level(Variables) + factor;

    /// <summary>A unit's columns on some rows, without the factors.</summary>
    public Matrix Of(Matrix series, RowSet rows)
    {
        var columns = new Matrix(rows.Count, Factor(0));
        for (var row = 0; row < rows.Count; row++)
        {
            var t = rows[row];
            columns[row, One] = 1;
            columns[row, Time] = t;
            for (var variable = 0; variable < Variables; variable++)
            {
                columns[row, Level(variable)] = series[t - 1, variable];
                for (var lag = 0; lag <= Lags; lag++)
                    columns[row, Change(variable, lag)] = series[t - lag, variable] - series[t - lag - 1, variable];
            }
        }

        return columns;
    }
}
