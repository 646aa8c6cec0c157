using CointCluster.Data;

namespace CointCluster.Core.Tests.Estimators;

/// <summary>Numbers from other programs and from print. The command line's tests cover the tables in ../shared/reference.</summary>
public class ReferenceTests
{
    private static readonly EstimationOptions FourEachWay = new() { Method = Method.Dols, Leads = 4, Lags = 4, Bootstrap = 0 };

    [Fact]
    public void Dsur_with_no_autocovariances_matches_the_SUR_of_R_systemfit()
    {
        var options = new EstimationOptions { Leads = 1, Lags = 1, Controls = ControlSet.All, Kernel = Kernel.Bartlett, Bandwidth = 1, Bootstrap = 0 };
        var slopes = PanelFile.Read(Repository.Parity, "ls ~ ld").Estimate(options).Coefficients;
        Expect.Near(1.09024238771106, slopes[0].Estimate, 1e-10);
        Expect.Near(0.101368523833982, slopes[0].StdError, 1e-10);
        Expect.Near(-1.97554465896567, slopes[3].Estimate, 1e-10);
        Expect.Near(0.091167475127321, slopes[3].StdError, 1e-10);
    }

    [SharedFact]
    public void Panel_dols_matches_R_pdolsms()
    {
        var options = new EstimationOptions
        {
            Method = Method.PanelDols,
            Controls = ControlSet.Own,
            Leads = 2,
            Lags = 2,
            LongRun = LongRunMethod.Kernel,
            Bootstrap = 0,
        };
        var slopes = Read("marksul2003.csv", "Y ~ X + Z").Estimate(options).Coefficients;
        Assert.Equal([0.859971675, -0.020310168], slopes.Select(slope => Math.Round(slope.Estimate, 9)));
    }

    [SharedTheory]
    [InlineData("hamilton_coninc.csv", "c ~ y", 0, 0.9921585180, 0.0069695598)]
    [InlineData("hamilton_ppp.csv", "p ~ s + pstar", 0, 0.0610178257, 0.0206876784)]
    [InlineData("hamilton_ppp.csv", "p ~ s + pstar", 1, 0.5542712038, 0.0121501016)]
    public void Dols_matches_Python_arch(string file, string model, int term, double estimate, double error)
    {
        var slope = Read(file, model).Estimate(FourEachWay with { Kernel = Kernel.Bartlett, Bandwidth = 7 }).Coefficients[term];
        Expect.Near(estimate, slope.Estimate, 1e-10, 1);
        Expect.Near(error, slope.StdError, 1e-10, 1);
    }

    [SharedFact]
    public void Dols_matches_Hamiltons_consumption_example()
    {
        var result = Read("hamilton_coninc.csv", "c ~ y").Estimate(FourEachWay with { ArOrder = 2, Null = [1] });
        Assert.Equal((162, "1948Q2", "1988Q3"), (result.Sample.Periods, result.Sample.First, result.Sample.Last));
        Assert.Equal(0.99216, result.Coefficients[0].Estimate, 5);
        Assert.Equal(-0.48, result.Coefficients[0].T.GetValueOrDefault(), 2);
        Assert.Equal(-4.52, result.Deterministic[0].Estimate, 2);
    }

    [SharedFact]
    public void Dols_matches_Hamiltons_example_with_a_trend()
    {
        var result = Read("hamilton_coninc.csv", "c ~ y").Estimate(FourEachWay with { ArOrder = 2, Trend = Trend.Linear });
        var trend = result.Deterministic.Single(term => term.Term == "trend");
        Assert.Equal(0.6812, result.Coefficients[0].Estimate, 4);
        Assert.Equal(0.2690, trend.Estimate, 4);

        // Hamilton prints 4.35, from rounded inputs.
        Assert.Equal(4.34, trend.T.GetValueOrDefault(), 2);
    }

    private static Panel Read(string file, string model) => PanelFile.Read(Repository.Shared($"data/{file}"), model);
}
