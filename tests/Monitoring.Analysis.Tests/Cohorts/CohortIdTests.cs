using System.Text.Json;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Cohorts;

public sealed class CohortIdTests
{
    [Theory]
    [InlineData("1.1", CohortBy.Class, "01.10")]
    [InlineData("10.71", CohortBy.Division, "10")]
    [InlineData("10.71", CohortBy.Section, "c")]
    [InlineData("10.71", CohortBy.All, "all")]
    [InlineData(" Mining ", CohortBy.Division, "mining")]
    [InlineData(null, CohortBy.Division, Sectors.None)]
    public void An_enterprise_its_sector_and_its_cohorts_text_all_give_one_cohort(string? sector, CohortBy by, string text)
    {
        var engine = new Engine(new() { CohortBy = by }, Currency);
        var enterprise = Firm("E", At("2024Q4", Bare) with { Sector = sector });
        var cohort = engine.CohortIdOf(enterprise);

        Assert.Equal(text, cohort.Text);
        Assert.Equal(cohort, engine.ParseCohort(sector));
        Assert.Equal(cohort, engine.ParseCohort(text.ToUpperInvariant()));
        Assert.Equal(new CohortKey(text, new(2024, 4)), engine.ScoreAll([enterprise]).Single().Cohort.Key);
    }

    [Fact]
    public void It_is_its_text_in_JSON()
    {
        const string Json = """{"10":"c"}""";
        var wider = new Dictionary<CohortId, CohortId> { [new("10")] = new("c") };
        var key = new CohortKey(new CohortId("10"), new(2024, 4));
        var keyJson = JsonSerializer.Serialize(key, PublicJson.Options);

        Assert.Equal(Json, JsonSerializer.Serialize(wider, PublicJson.Options));
        Assert.Equal(wider, JsonSerializer.Deserialize<Dictionary<CohortId, CohortId>>(Json, PublicJson.Options));
        Assert.Equal("""{"cohort":"10","period":"2024Q4"}""", keyJson);
        Assert.Equal(key, JsonSerializer.Deserialize<CohortKey>(keyJson, PublicJson.Options));
    }
}
