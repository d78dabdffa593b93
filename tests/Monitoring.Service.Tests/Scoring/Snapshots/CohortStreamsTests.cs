using Marten;
using Microsoft.Extensions.DependencyInjection;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Scoring.Snapshots;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Scoring.Snapshots;

public sealed class CohortStreamsTests(SharedService shared)
{
    [Fact]
    public async Task An_enterprise_is_read_for_every_sector_that_any_kind_of_event_has_given_it()
    {
        var admin = await shared.NewTenantAsync();
        await admin.SubmitAsync("MOVED", "2024Q4", Fixtures.Sound, "10.71");
        await admin.SubmitAsync("MOVED", "2023Q4", Fixtures.Sound, "20.11");
        await admin.SubmitAsync("RELABELLED", "2024Q4", Fixtures.Sound, "10.11");
        await admin.SubmitAsync("RELABELLED", "2024Q4", Fixtures.Sound, "30.11");
        await admin.SubmitAsync("DESCRIBED", "2024Q4", Fixtures.Sound, "20.11");
        await admin.PatchAsync("/enterprises/DESCRIBED", new { sector = "30.12" });
        await admin.PutAsync("/enterprises/NONE/statements/2024Q4", new { months = 12, items = Fixtures.Sound });

        var engine = new Engine(Policy.Default, "UAH");
        await using var session = (await shared.GetAsync()).Services.GetRequiredService<IDocumentStore>().QuerySession(admin.Tenant);
        var streams = await CohortStreams.FindAsync(session, engine, TestContext.Current.CancellationToken);
        string[] CodesIn(string? sector) => streams.BatchesOf([engine.ParseCohort(sector)]).Single().Codes;

        Assert.Equal(["MOVED", "RELABELLED"], CodesIn("10"));
        Assert.Equal(["DESCRIBED", "MOVED"], CodesIn("20"));
        Assert.Equal(["DESCRIBED", "RELABELLED"], CodesIn("30"));
        Assert.Equal(["NONE"], CodesIn(null));
        Assert.Equal(["DESCRIBED", "MOVED", "NONE", "RELABELLED"], streams.BatchesOf(streams.Cohorts).Single().Codes);
    }
}
