using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Methods;

public sealed class FurtherModelTests
{
    [Theory]
    [InlineData("altman_1995", (6.56 * 0.3) + (3.26 * 0.35) + (6.72 * 0.24) + (1.05 * 550 / 450))]
    [InlineData("zmijewski", 4.336 + (4.513 * 0.165) - (5.679 * 0.45) - (0.004 * 2))]
    public void The_score_is_the_published_sum(string method, double expected) =>
        Assert.Equal(expected, Assess(Full).Methods[method].Score!.Value, 9);

    [Fact]
    public void Zmijewskis_model_has_no_score_without_current_liabilities() =>
        Assert.Equal("not-positive", Assess($"{Full} current_liabilities=0").Methods["zmijewski"].ReasonCode);
}
