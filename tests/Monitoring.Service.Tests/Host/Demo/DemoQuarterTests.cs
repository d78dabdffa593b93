using System.Net;
using Monitoring.Analysis;
using Monitoring.Host.Demo;
using Monitoring.Platform.Core.Access;
using Monitoring.Service.Tests.Reports.Packs;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Host.Demo;

public sealed class DemoQuarterTests(SharedService shared)
{
    [Fact]
    public async Task The_demo_shows_a_quarter_in_progress_and_a_second_run_keeps_what_the_visitor_did()
    {
        var last = new Quarter(2025, 3);
        var service = await shared.GetAsync();
        var admin = await service.NewTenantAsync();
        var statements = new DemoStatements(last);
        var demo = new DemoQuarter(service.Services, new Caller(admin.Tenant, new("demo", "The demo"), Role.Admin), last);
        await admin.ImportAsync(statements.InForce);

        await demo.AddAsync(statements, TestContext.Current.CancellationToken);

        var food = await admin.PackTextAsync($"/groups/Food/packs/{last}");
        Assert.Contains("Covenants near their bound: Revolving credit", food.Pages[0]);
        Assert.Contains("An unexplained rise in equity", food.All);
        Assert.Contains("Demo Silver Swan Bäckerei 70%", food.All);
        Assert.Contains("EUR 50.0000 48.8000", food.All);
        Assert.True((await admin.GetAsync($"/groups/Food/assessments/{last}")).Number("figures.minority_equity") > 0);
        Assert.Equal(2, (await admin.GetAsync($"/groups/Food/eliminations/{last}")).List("entries").Length);
        Assert.Equal(HttpStatusCode.Conflict, await admin.StatusAsync("GET", $"/groups/Agriculture/assessments/{last}"));

        await admin.PostAsync($"/enterprises/{DemoStatements.Late}/statements/{last}/approval?wait=true", new { });
        await admin.PutAsync($"/periods/{last}/lock", new { });
        await demo.AddAsync(statements, TestContext.Current.CancellationToken);

        Assert.Equal(HttpStatusCode.OK, await admin.StatusAsync("GET", $"/groups/Agriculture/assessments/{last}"));
        Assert.Equal(2, (await admin.ListAsync("/covenants")).Length);
    }
}
