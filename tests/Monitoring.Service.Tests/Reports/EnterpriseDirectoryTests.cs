using Microsoft.Extensions.DependencyInjection;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Reports.Overviews;
using Monitoring.Platform.Scoring.Indexes;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Reports;

public sealed class EnterpriseDirectoryTests(SharedService shared)
{
    [Fact]
    public async Task A_submitter_is_offered_only_what_its_own_enterprises_have()
    {
        var admin = await shared.NewTenantAsync();
        await admin.SubmitAsync("MINE", "2024Q4", Fixtures.Sound, sector: "10.71");
        await admin.SubmitAsync("OTHER", "2024Q4", Fixtures.Sound, sector: "Defence");
        await admin.PatchAsync("/enterprises/OTHER?wait=true", new { group = "For sale", tags = new List<string> { "secret" } });
        var indexes = ((TestService)admin.Service).Services.GetRequiredService<ScoreIndexCache>();
        var submitter = new Caller(admin.Tenant, new("key:1", "A key"), Role.Submitter, ["MINE", "UNFILED"]);

        var directory = await EnterpriseDirectory.OpenAsync(submitter, indexes, TestContext.Current.CancellationToken);

        Assert.Equal(["MINE", "UNFILED"], directory.Search("").Select(entry => entry.Code));
        Assert.Null(directory.Find("OTHER"));
        Assert.Equal(["10.71"], directory.Sectors);
        Assert.Empty(directory.Groups);
        Assert.Empty(directory.Tags);
    }
}
