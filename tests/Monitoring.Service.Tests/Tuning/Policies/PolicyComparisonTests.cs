using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Monitoring.Analysis;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Scoring.Snapshots;
using Monitoring.Platform.Tuning.Policies;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Tuning.Policies;

public sealed class PolicyComparisonTests(SharedService shared)
{
    [Fact]
    public async Task A_cohort_that_is_read_a_few_quarters_at_a_time_gives_the_same_effect()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Fixtures.Panel(enterprises: 30, quarters: 5, sectors: 3));
        var cancellation = TestContext.Current.CancellationToken;
        var scores = (await shared.GetAsync()).Services.GetRequiredService<ScoreReader>();
        await using var snapshot = await scores.OpenAsync(admin.Tenant, cancellation);
        var proposed = new Engine(Policy.Default with { MinPeers = 100 }, "UAH");

        var atOnce = await new PolicyComparison(snapshot, proposed).RunAsync(cancellation);
        var inParts = await new PolicyComparison(snapshot, proposed, membersAtOnce: 60).RunAsync(cancellation);

        Assert.Equal((150, true), (inParts.Assessments, inParts.GradesMoved > 0));
        Assert.Equal(JsonSerializer.Serialize(atOnce, PublicJson.Options), JsonSerializer.Serialize(inParts, PublicJson.Options));
    }
}
