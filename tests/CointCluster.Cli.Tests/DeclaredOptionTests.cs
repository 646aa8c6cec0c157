using System.Text.Json;
using CointCluster.Contracts;
using CointCluster.Data;
using CointCluster.Data.Options;
using CointCluster.Silo.Http;

namespace CointCluster.Cli.Tests;

/// <summary>Every option that a record declares reaches each surface, with no further line of code.</summary>
public class DeclaredOptionTests
{
    private static readonly (Type Record, string Command)[] Records =
    [
        (typeof(DataOptions), "estimate"), (typeof(EstimationOptions), "estimate"), (typeof(TestOptions), "test"), (typeof(AnalysisOptions), "analyze"),
        (typeof(MonitorOptions), "monitor"), (typeof(MonitorPlan), "monitor"), (typeof(SimulationOptions), "simulate"), (typeof(TrackedModel), "track"),
    ];

    public static IEnumerable<object[]> Commands => Records.Select(entry => new object[] { entry.Record, entry.Command });

    [Theory]
    [MemberData(nameof(Commands))]
    public async Task Each_option_is_read_from_the_command_line(Type record, string name)
    {
        var command = CommandLine.Commands().Single(command => command.Name == name);
        foreach (var option in DeclaredOption.Of(record))
        {
            var value = Unusual(option);
            Arguments? given = null;
            string[] words = value is bool ? [option.Flag] : [option.Flag, Wording.Value(value)];
            await command.Build((arguments, _) => Task.FromResult((given = arguments) is null ? 1 : 0)).Parse(words).InvokeAsync();

            Assert.Equal(value, DeclaredFlags.Add([], option)(given!));
        }
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void Each_option_is_read_from_a_json_body(Type record, string command)
    {
        var fields = command == "track" ? ModelRoutes.TrackSet : JobRoutes.OptionsOf(command);
        foreach (var option in DeclaredOption.Of(record))
        {
            var value = Unusual(option);
            var body = new Dictionary<string, object> { [option.Field] = value switch { bool => true, Enum choice => choice.Name(), _ => value } };
            var given = fields.Bind(OptionSet.ReadFields(JsonSerializer.SerializeToUtf8Bytes(body), "The body"));

            Assert.Equal(value, DeclaredFlags.Add([], option)(given));
        }
    }

    [Fact]
    public void Each_option_is_stored_at_its_default_and_at_another_value()
    {
        foreach (var (record, _) in Records)
        {
            foreach (var (option, value) in DeclaredOption.Of(record).SelectMany(option => new[] { (option, option.Default), (option, Unusual(option)) }))
            {
                var options = DeclaredOption.Defaults(record);
                option.Set(options, value);
                var stored = JsonSerializer.Deserialize(JsonSerializer.Serialize(options, record, Packing.Format), record, Packing.Format);

                Assert.Equal(value, option.Get(stored!));
            }
        }
    }

    [Theory]
    [InlineData(typeof(EstimationOptions), "estimate FILE --model y~x --bootstrap 0")]
    [InlineData(typeof(TestOptions), "test dependence FILE --model y~x --bootstrap 0")]
    [InlineData(typeof(AnalysisOptions), "analyze FILE --model y~x --bootstrap 39")]
    [InlineData(typeof(MonitorOptions), "monitor FILE --model y~x --calibrate-to 50 --monitor-periods 5 --bootstrap 79")]
    [InlineData(typeof(SimulationOptions), "simulate mark-ogaki-sul --periods 50 --replications 2")]
    public async Task A_result_s_settings_give_each_option_but_the_threads(Type record, string line)
    {
        var result = await Tool.Run($"{line.Replace("FILE", $"\"{Repository.Panel3}\"")} --format json");
        Assert.Equal(["threads"], DeclaredOption.Of(record).Select(option => option.Field).Except(result.Json["settings"].Fields()));
    }

    [Theory]
    [InlineData("append", typeof(DataOptions), "deterministic stationary system balance")]
    [InlineData("analyze", typeof(AnalysisOptions), "")]
    [InlineData("simulate", typeof(SimulationOptions), "")]
    [InlineData("track", typeof(EstimationOptions), "")]
    [InlineData("track", typeof(MonitorPlan), "")]
    [InlineData("track", typeof(TrackedModel), "")]
    public void The_page_s_forms_offer_each_option(string form, Type record, string unfit)
    {
        var forms = System.Text.Json.Nodes.JsonNode.Parse(PageForms.Script()["export const forms = ".Length..^2])!;
        var offered = forms.Rows(form).SelectMany(group => group.Rows("options")).Select(option => option.Text("name"));
        var missing = DeclaredOption.Of(record).Select(option => option.Field).Except(offered);

        Assert.Equal(unfit.Split(' ', StringSplitOptions.RemoveEmptyEntries), missing);
    }

    [Fact]
    public void Only_what_a_command_fills_in_itself_is_no_declared_option()
    {
        var undeclared =
            from entry in Records
            from property in entry.Record.GetProperties().Except(DeclaredOption.Of(entry.Record).Select(option => option.Property))
            select property.Name;

        Assert.Equal("Data Exhibits Formula Inputs Kind Method Monitor Options Periods Plan Residuals".Split(' '), undeclared.Order());
    }

    [Fact]
    public void A_method_ignores_the_options_that_do_not_name_it()
    {
        var options = new EstimationOptions { Leads = 1, Lags = 2, Horizon = 3, Kernel = Kernel.Parzen, Seed = 4 };

        Assert.Equal(["--leads", "--kernel"], UnusedOptions.Names(options, Method.Johansen));
        Assert.Equal(options with { Leads = null, Lags = null, Horizon = null }, UnusedOptions.Clear(options, Method.FmOls));
        Assert.Equal(["--horizon"], UnusedOptions.Names(options, Method.Dsur));
    }

    /// <summary>A value of an option's type that is not its default.</summary>
    private static object Unusual(DeclaredOption option)
    {
        var type = Nullable.GetUnderlyingType(option.Property.PropertyType) ?? option.Property.PropertyType;
        object[] values = type.IsEnum ? [.. Enum.GetValues(type).Cast<object>()]
            : [true, false, 7, 7L, 0.25, "text", new[] { 2, 3 }, new[] { 0.5, 1.5 }, new[] { "name" }];
        return values.First(value => type.IsInstanceOfType(value) && !option.IsDefault(value));
    }
}
