using System.Reflection;
using System.Text;
using System.Text.Json.Serialization.Metadata;
using CointCluster.Contracts;
using CointCluster.Contracts.Stored;
using CointCluster.Data;

namespace CointCluster.Cli.Tests;

/// <summary>The names and bytes of stored JSON, which no change to the C# records may move.</summary>
public class StoredFormTests
{
    private const string ReleasedData = """
        {"Unit":null,"Time":null,"Units":[],"ExcludeUnits":[],"From":null,"To":null,"Where":[],"Deterministic":[],"System":[],"Balance":"Auto",
        "DecimalMark":"Auto","Sheet":null,"Layout":"Auto","Indicator":null,"Dates":"Auto","Frequency":null,"Encoding":null,"Aggregates":false,"Stationary":[]}
        """;

    private const string ReleasedOptions = """
        {"Method":"Dsur","Null":null,"Restrict":null,"Bootstrap":null,"Level":0.95,"Checks":true,"Horizon":null,"Rolling":null,"Recursive":false,
        "Exhibits":false,"Seasonal":false,"Residuals":false,"Leads":null,"Lags":null,"LeadsOnly":false,"Trend":"Constant","Controls":"Auto","OneStep":false,
        "LongRun":"Auto","ArOrder":null,"Factors":null,"Kernel":null,"Bandwidth":null,"Prewhiten":0,"Drift":false,"VarOrder":null,"Seed":1,"Threads":null,
        "LagRule":"Sparing","Resample":"Wild","Inference":"Robust","TimeEffects":false,"CommonTrends":false,"Ardl":null,"MeanLags":null}
        """;

    private static readonly Type[] Roots =
        [typeof(StoredJob), typeof(Result), typeof(TrackedModel), typeof(StoredOutcome), typeof(StoredOutline), typeof(AppendReceipt)];

    /// <summary>
    /// To rename a member, keep its stored name with JsonPropertyName, or JsonStringEnumMemberName. A release adds its new names to the list.
    /// </summary>
    [Fact]
    public void Every_released_name_is_still_stored()
    {
        var released = File.ReadLines(Path.Combine(Repository.Root, "tests", "CointCluster.Cli.Tests", "stored-names.txt")).Select(line => line.Split(' '));
        var today = StoredTypes().SelectMany(info => Names(info).Select(name => $"{info.Type.Name} {name}"));
        Assert.Empty(released.SelectMany(line => line[1..].Select(name => $"{line[0]} {name}")).Except(today));
    }

    [Fact]
    public void Every_member_that_holds_a_value_is_stored()
    {
        const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        var lost =
            from info in StoredTypes()
            where info.Kind == JsonTypeInfoKind.Object
            from member in info.Type.GetProperties(Any)
            where member.DeclaringType!.GetField($"<{member.Name}>k__BackingField", Any) is not null
            where !info.Properties.Any(stored => ((MemberInfo)stored.AttributeProvider!).Name == member.Name && stored is { Get: not null, Set: not null })
            select $"{info.Type.Name}.{member.Name}";

        // A finding serves only the analysis that makes it.
        Assert.Equal(["ModelCheck.Finding"], lost);
    }

    [Fact]
    public void A_definition_has_the_bytes_that_the_release_compares()
    {
        var start = $$"""{"Formula":"y ~ x","Data":{{ReleasedData}},"Options":{{ReleasedOptions}},"Patience":4""".ReplaceLineEndings("");
        var model = new TrackedModel("y ~ x");
        Assert.Equal(start + "}", Encoding.UTF8.GetString(StoredForm.Write(model)));
        Assert.Equal(
            start + ""","Keep":3,"Monitor":{"CalibrateTo":"1990","MonitorPeriods":5,"FalseAlarms":0.05,"Draws":null}}""",
            Encoding.UTF8.GetString(StoredForm.Write(model with { Keep = 3, Monitor = new MonitorPlan("1990", 5) })));
    }

    [Fact]
    public void What_an_alarm_s_stored_digests_are_made_from_keeps_its_bytes()
    {
        const string Data = """
            {"Unit":null,"Time":null,"Units":[],"ExcludeUnits":[],"From":null,"To":null,"Where":[],"Deterministic":[],"Stationary":[],"System":[],
            "Balance":"Auto","DecimalMark":"Auto","Sheet":null,"HeaderRows":null,"Range":null,"Layout":"Auto","Indicator":null,"Dates":"Auto",
            "Frequency":null,"Encoding":null,"Aggregates":false}
            """;
        const string Monitor = """
            {"Plan":{"CalibrateTo":"1990","MonitorPeriods":5,"FalseAlarms":0.05,"Draws":null},
            "Trend":"Constant","Seasonal":false,"Lags":null,"Patience":4,"Seed":1,"Threads":null}
            """;
        Assert.Equal(Data.ReplaceLineEndings(""), Encoding.UTF8.GetString(Packing.ToJson(new DataOptions())));
        Assert.Equal(Monitor.ReplaceLineEndings(""), Encoding.UTF8.GetString(Packing.ToJson(new MonitorOptions(new MonitorPlan("1990", 5)))));
    }

    [Fact]
    public void A_record_that_lacks_an_option_keeps_the_methods_of_its_release()
    {
        var estimate = Packing.FromJson<EstimationOptions>("""{"Resample": "Wild"}"""u8.ToArray());
        var test = Packing.FromJson<TestOptions>("""{"Kind": "Rank"}"""u8.ToArray());

        Assert.Equal(new EstimationOptions { LagRule = LagRule.Bic, Inference = InferenceMethod.Wald }, estimate);
        Assert.Equal(new TestOptions(TestKind.Rank) { Resample = Resampling.Dates, CriticalValues = CriticalValues.Table }, test);
    }

    private static IEnumerable<string> Names(JsonTypeInfo info) => info.Type.IsEnum
        ? Enum.GetValues(info.Type).Cast<object>().Select(value => Encoding.UTF8.GetString(Packing.ToJson(value)).Trim('"'))
        : info.Properties.Where(property => property.Set is not null).Select(property => property.Name)
            .Concat(info.PolymorphismOptions?.DerivedTypes.Select(kind => $"{kind.TypeDiscriminator}") ?? []);

    private static List<JsonTypeInfo> StoredTypes()
    {
        List<Type> found = [.. Roots];
        Packing.Format.MakeReadOnly();
        for (var i = 0; i < found.Count; i++)
        {
            var info = Packing.Format.GetTypeInfo(found[i]);
            Type?[] parts =
            [
                info.ElementType, Nullable.GetUnderlyingType(info.Type), .. info.Properties.Select(property => property.PropertyType),
                .. info.PolymorphismOptions?.DerivedTypes.Select(kind => kind.DerivedType) ?? [],
            ];
            found.AddRange([.. parts.OfType<Type>().Except(found)]);
        }

        return found.ConvertAll(Packing.Format.GetTypeInfo);
    }
}
