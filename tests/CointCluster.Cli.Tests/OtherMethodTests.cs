using System.Text.Json.Nodes;

namespace CointCluster.Cli.Tests;

/// <summary>The estimators beyond the DOLS family, against outside programs.</summary>
public class OtherMethodTests
{
    private static readonly string Ppp = $"\"{Repository.Shared("data/hamilton_ppp.csv")}\" --bootstrap 0 --format json";

    /// <summary>Python's arch: slope and standard error.</summary>
    [SharedTheory]
    [InlineData("coninc", "c ~ y", "fmols", 0.9875114074, 0.0070412028)]
    [InlineData("coninc", "c ~ y", "ccr", 0.9874867468, 0.0070172786)]
    [InlineData("ppp", "p ~ s + pstar", "fmols", 0.0622862923, 0.0254611582, 0.5385561822, 0.0142079521)]
    [InlineData("ppp", "p ~ s + pstar", "ccr", 0.0617983247, 0.0250522258, 0.5379855239, 0.0140252585)]
    public async Task FM_OLS_and_CCR_match_arch(string data, string model, string method, params double[] expected)
    {
        var result = await Tool.Run(
            $"estimate \"{Repository.Shared($"data/hamilton_{data}.csv")}\" --model \"{model}\" --method {method} --kernel " +
            "bartlett --bandwidth 7 --format json");
        Close(expected, result.Json.Rows("coefficients").SelectMany(row => new[] { row.Number("estimate"), row.Number("std_error") }), 1e-10);
    }

    [SharedFact]
    public async Task Johansen_matches_urca()
    {
        var system = (await Tool.Run($"estimate {Ppp} --model \"p ~ s + pstar\" --method johansen --lags 11")).Json["systems"]![0]!;
        Close([0.10934212923, 0.04935679921, 0.03207596066], Numbers(system["eigenvalues"]), 1e-10);
        Close([1, -0.02902589637, -0.55209861694], Numbers(system["vectors"]), 1e-10);
    }

    /// <summary>gretl 2022c, <c>vecm 3 1</c>. Its standard errors divide by the degrees of freedom, and ours by the 199 rows.</summary>
    [SharedTheory]
    [InlineData("none", 192, -611.20629319, 0.1134161036, -0.0192109968, -0.1001219830, 0.0335894349, -0.5602511512, 0.0176962915)]
    [InlineData(
        "restricted-constant",
        191,
        -600.23831800,
        0.2059512539,
        0.0159928297,
        0.0039821109,
        0.0402874789,
        -0.5543426647,
        0.0218832242,
        14.4258948493,
        2.3949203521)]
    [InlineData("constant", 191, -596.88887466, 0.1523115870, 0.0070598162, -0.0207596721, 0.0325367959, -0.5535452626, 0.0176732329)]
    [InlineData(
        "restricted-trend",
        190,
        -596.06851544,
        0.1592718896,
        0.0111703716,
        0.0580810410,
        0.0507531835,
        -0.4242409747,
        0.0821839933,
        -0.1167095163,
        0.0748454598)]
    [InlineData("linear", 190, -592.86156820, 0.1187003149, -0.0119570730, -0.0470713908, 0.0390718689, -0.5359739096, 0.0632685871)]
    public async Task All_five_Johansen_cases_match_gretl(string trend, int df, double likelihood, double eigenvalue, double loading, params double[] vector)
    {
        var result = (await Tool.Run($"estimate {Ppp} --model \"p ~ s + pstar\" --method johansen --var-order 3 --trend {trend}")).Json;
        var system = result["systems"]![0]!;
        Close(
            [likelihood, eigenvalue, loading],
            [system.Number("log_likelihood"), Numbers(system["eigenvalues"]).First(), system.Rows("loadings").First().Number("estimate")],
            1e-8);
        Close(vector, Relation(result, df), 1e-8);
    }

    [SharedFact]
    public async Task Two_vectors_the_other_representations_and_the_likelihood_ratio_match_gretl()
    {
        var two = (await Tool.Run($"estimate {Ppp} --model \"p + s ~ pstar\" --method johansen --lags 2 --trend restricted-constant")).Json;
        Close([-0.5550665630, 0.0101421232, 0.1817875880, 0.0919708625, 14.0025554805, 2.3238439550, 106.3102918049, 21.0730956643], Relation(two, 190), 1e-7);

        var one = (await Tool.Run($"estimate {Ppp} --model \"p ~ s + pstar\" --method johansen --lags 2 --restrict \"pstar = 1\"")).Json;
        var system = one["systems"]![0]!;
        Close([1.4158109470, -0.2040982999, -0.2046528309], system["levels_var"]!.AsArray().Select(lag => (double)lag![0]![0]!), 1e-9);
        Close(
            [0.0646962096, 0.1486678640, 0.1698141528, 0.1957008819],
            system["impulse_responses"]!.AsArray().Take(4).Select(step => (double)step![2]![0]!),
            1e-9);
        Close([12.48011070], [one.Rows("tests").Single(test => test.Text("name") == "likelihood-ratio").Number("statistic")], 1e-7);
    }

    /// <summary>gretl 2022c's <c>tsls</c>, whose standard errors divide by 194 degrees of freedom, and ours by the 200 rows.</summary>
    [SharedTheory]
    [InlineData("p ~ s")]
    [InlineData("p ~ s + lag(p, 1) + lag(s,1) + lag(p, 2) + lag(s, 2)")]
    public async Task Two_stage_least_squares_matches_gretl(string model)
    {
        var result = (await Tool.Run($"estimate {Ppp} --method 2sls --system p,s,pstar --model \"{model}\" --var-order 2")).Json;
        Assert.Equal(["s", "lag(p, 1)", "lag(s, 1)", "lag(p, 2)", "lag(s, 2)"], result.Rows("coefficients").Select(row => row.Text("term")));
        Close(
            [-0.0340664575, 0.0453691951, 1.4434185374, 0.0671573305, 0.4426552149, 0.0783913992],
            result.Rows("coefficients")
                .Take(2)
                .Concat(result.Rows("deterministic"))
                .SelectMany(row => new[] { row.Number("estimate"), row.Number("std_error") * Math.Sqrt(200.0 / 194) }),
            1e-8);
        Assert.Equal(2, result.Rows("tests").Single(test => test.Text("name") == "identification").Number("df"));
    }

    [Fact]
    public async Task Several_methods_give_an_array_of_what_each_gives_alone_and_a_table_side_by_side()
    {
        var run = $"estimate \"{Repository.Panel3}\" --model y~x --bootstrap 19";
        var together = await Tool.Run($"{run} --leads 1 --method dsur,fmols,johansen --format json");
        Assert.DoesNotContain("`--leads`", together.Error, StringComparison.Ordinal);
        Assert.Equal((await Tool.Run($"{run} --method fmols --format json")).Json.ToJsonString(), together.Json[1]?.ToJsonString());
        Assert.Matches(@"Unit +Term +dsur +fmols\n", (await Tool.Run($"{run} --method dsur,fmols")).Output);
        Expect.Parts((await Tool.Run($"{run} --method fmols --leads 1")).Error, "`--leads` does not apply to `--method fmols`");
    }

    [Theory]
    [InlineData("y~x --method 2sls --var-order 2", "`--system`")]
    [InlineData("y~x --method 2sls --system y,x,z", "`--var-order 2`")]
    [InlineData("y~x+z --method 2sls --system y,x,z --var-order 2", "not identified: it has 8 coefficients")]
    [InlineData("y~x --method 2sls --system y,z --var-order 2", "'x' is not one of")]
    [InlineData("y~x --method 2sls --system y,x,I(2*x) --var-order 2", "follows from the others")]
    [InlineData("y~x --method a2sls --system y,x,z --var-order 1", "order 2 or more")]
    [InlineData("y~x --system y,x,z", "does not apply")]
    [InlineData("y~x --trend restricted-constant", "belongs to `--method johansen`")]
    [InlineData("y~x --method johansen --lags 2 --var-order 2", "means `--var-order 3`")]
    [InlineData("y~x --method johansen --lags 40", "the data hold 80")]
    [InlineData("y~x --method spectral --bandwidth 60", "Lower `--bandwidth`")]
    [InlineData("y+I(2*y)~x --method triangular", "follows from the others")]
    public async Task A_model_that_the_method_cannot_take_is_refused(string model, string cause) =>
        (await Tool.Run($"estimate - --model {model}", (await Tool.Run("generate hsiao-wang --periods 80")).Output)).IsRefusal(cause);

    [Theory]
    [InlineData("park-ogaki --case var2-iia", "Table 5: MSE", "ccr-var2")]
    [InlineData("hsiao-wang --periods 100", "Tables 1 to 3", "m2sls-tukey-hanning-0.66")]
    public async Task Each_paper_has_its_tables(string design, string title, string estimator) =>
        Expect.Parts((await Tool.Run($"simulate {design} --tables --replications 20")).Output, title, estimator);

    [Theory]
    [InlineData("estimate --method sur-ccr --ar-order 3 --bootstrap 0", "`--ar-order` have no part")]
    [InlineData("test dependence --drift", "`--drift` was ignored")]
    public async Task An_option_that_changes_nothing_gets_a_warning(string command, string warning) =>
        Expect.Parts((await Tool.Run($"{command} \"{Repository.Panel3}\" --model y~x")).Error, warning);

    private static IEnumerable<double> Numbers(JsonNode? node) => node is JsonArray list ? list.SelectMany(Numbers) : [(double)node!];

    /// <summary>The free entries of the vectors, each with its standard error on gretl's divisor.</summary>
    private static IEnumerable<double> Relation(JsonNode result, int df) => result.Rows("coefficients").Concat(result.Rows("deterministic"))
        .SelectMany(row => new[] { -row.Number("estimate"), row.Number("std_error") * Math.Sqrt(199.0 / df) });

    private static void Close(double[] expected, IEnumerable<double> actual, double tolerance) =>
        Assert.Equal(expected, actual, (one, other) => Math.Abs(one - other) <= tolerance);
}
