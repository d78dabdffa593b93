using System.Net;
using Monitoring.Platform.Core.Storage;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Scoring.Snapshots;

public sealed class AsOfTests(SharedService shared, TestPostgres postgres)
{
    [Theory]
    [InlineData("2024-05-01T12:00:00Z", "2024-05-01T12:00:00.0000000Z")]
    [InlineData("2024-05-01T12:00:00.123456+03:00", "2024-05-01T09:00:00.1234560Z")]
    [InlineData("2024-05-01T12:00:00 03:00", "2024-05-01T09:00:00.0000000Z")]
    [InlineData("2024-05-01 12:00", "2024-05-01T12:00:00.0000000Z")]
    [InlineData("2024-05-01", "2024-05-01T23:59:59.9999999Z")]
    [InlineData("01/05/2024", null)]
    [InlineData("2024Q1", null)]
    [InlineData("0001-01-01T00:00:00+14:00", null)]
    public void An_instant_is_iso_8601_and_a_date_is_its_end(string text, string? expected) =>
        Assert.Equal(expected, AsOf.TryParse(text, out var instant) ? instant.ToString() : null);

    [Fact]
    public async Task Every_query_gives_back_what_it_gave_at_that_instant()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Panel(enterprises: 30, quarters: 5));
        await admin.PatchAsync("/enterprises/GEN-000001", new { group = "North", tags = new[] { "watch" } });
        var then = (await admin.SubmitAsync("GEN-000002", "2024Q3", Sound)).Text("recorded_at");
        var cohort = (await admin.GetAsync("/enterprises/GEN-000001")).Text("cohort");
        string[] queries =
        [
            "/enterprises/GEN-000001?", "/enterprises/GEN-000001/assessments/2024Q4?", "/enterprises/GEN-000001/analysis/2024Q4?",
            "/enterprises/GEN-000001/movements/2024Q4?", "/assessments?format=csv&ratios=true", "/assessments?limit=7&period=2024Q4",
            "/assessments?group=North", "/assessments?tag=watch", "/assessments?enterprise=GEN-000001",
            $"/assessments?cohort={cohort}&peer=false",
            "/cohorts?", $"/cohorts/{cohort}/2024Q4?", $"/cohorts/{cohort}/2024Q4/ranking?by=life_cycle", "/rollups?by=group",
            $"/rollups?cohort={cohort}", "/rollups/moves?method=life_cycle",
        ];
        var answers = await Task.WhenAll(queries.Select(admin.TextAsync));

        await admin.SubmitAsync("GEN-000001", "2024Q4", Insolvent);
        await admin.PatchAsync("/enterprises/GEN-000001", new { sector = "Retail", group = "South", tags = Array.Empty<string>() });
        await admin.PatchAsync("/enterprises/GEN-000003", new { group = "North", peer = true });
        await admin.SubmitAsync("LATE", "2024Q4", Sound, cohort);
        await admin.PutAsync("/policy?wait=true", new { version = 0, policy = new { cohort_by = "class", min_peers = 3 } });

        foreach (var (query, answer) in queries.Zip(answers))
        {
            Assert.NotEqual(answer, (await admin.SendAsync("GET", query)).Text);
            Assert.Equal(answer, await admin.TextAsync($"{query}&as_of={Uri.EscapeDataString(then)}"));
        }

        Assert.Equal(1, (await admin.AssessmentAsync("GEN-000001", "2024Q4")).Count("policy_version"));
    }

    [Fact]
    public async Task The_instant_of_an_event_includes_it_and_a_microsecond_earlier_does_not()
    {
        var admin = await shared.NewTenantAsync();
        var filed = (DateTimeOffset)(await admin.SubmitAsync("A", "2024Q4", Sound))["recorded_at"]!;
        Task<HttpStatusCode> At(object instant) => admin.StatusAsync("GET", $"/enterprises/A/assessments/2024Q4?as_of={instant}");

        Assert.Equal(HttpStatusCode.OK, await At(new AsOf(filed)));
        Assert.Equal(HttpStatusCode.NotFound, await At(new AsOf(filed.AddMicroseconds(-1))));
        Assert.Equal(HttpStatusCode.NotFound, await At("1999-01-01"));
        Assert.Equal(HttpStatusCode.OK, await At("9999-12-31"));
        Assert.Equal(HttpStatusCode.OK, await At(filed.ToOffset(TimeSpan.FromHours(3)).ToString("O")));
        Assert.Contains("as_of must be a time", (await admin.SendAsync("GET", "/assessments?as_of=yesterday")).Text);
    }

    [Fact]
    public async Task It_counts_events_that_the_projection_has_not_reached()
    {
        await using var service = await TestService.StartAsync(await postgres.CreateDatabaseAsync());
        var admin = await service.NewTenantAsync();
        await admin.SubmitAsync("A", "2024Q4", Sound);
        await using var pause = await HeldLocks.PauseScoringAsync(service.Database);
        await admin.PutAsync("/enterprises/B/statements/2024Q4", new { months = 12, sector = "10", items = Insolvent });
        var saved = await admin.PutAsync("/policy", new { version = 0, policy = new { min_peers = 2 } });

        var (live, known) = (await admin.AssessmentAsync("A", "2024Q4"), await admin.GetAsync(
            $"/enterprises/A/assessments/2024Q4?as_of={saved.Text("saved.recorded_at")}"));
        Assert.Equal((1, 0), (live.Count("peers"), live.Count("policy_version")));
        Assert.Equal((2, 1), (known.Count("peers"), known.Count("policy_version")));
    }
}
