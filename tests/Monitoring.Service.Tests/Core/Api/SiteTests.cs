using System.Net;
using System.Text.Json.Nodes;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Core.Api;

public sealed class SiteTests(SharedService shared)
{
    [Fact]
    public async Task Health_needs_no_key_and_shows_the_projection()
    {
        var http = (await shared.GetAsync()).Http;
        await http.GetStringAsync("/health/live", TestContext.Current.CancellationToken);
        var ready = JsonNode.Parse(await http.GetStringAsync("/health/ready", TestContext.Current.CancellationToken))!;
        Assert.Equal("healthy", ready.Text("checks.database.status"));
        Assert.Contains("events behind", ready.Text("checks.projection.detail"));
    }

    [Fact]
    public async Task The_reference_page_loads_nothing_from_another_host()
    {
        var page = await (await shared.GetAsync()).Http.GetStringAsync("/api/", TestContext.Current.CancellationToken);
        Assert.Contains("Monitoring API", page);
        Assert.DoesNotContain("https://", page);
    }

    [Fact]
    public async Task An_unknown_address_is_a_problem_that_points_to_the_reference()
    {
        var reply = await (await shared.NewTenantAsync()).SendAsync("GET", "/nothing");
        Assert.Equal((HttpStatusCode.NotFound, "application/problem+json"), (reply.Status, reply.ContentType));
        Assert.Contains("/api", reply.Json.Text("detail"));
    }
}
