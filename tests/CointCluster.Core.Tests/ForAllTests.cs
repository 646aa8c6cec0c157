using CsCheck;

namespace CointCluster.Core.Tests;

public class ForAllTests
{
    [Fact]
    public void Property_cases_differ_from_each_other_and_repeat_from_run_to_run()
    {
        List<int> first = [], second = [];
        Gen.Int[0, 1_000_000].ForAll(30, first.Add);
        Gen.Int[0, 1_000_000].ForAll(30, second.Add);
        Assert.Equal(30, first.Distinct().Count());
        Assert.Equal(first, second);
    }
}
