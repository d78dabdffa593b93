using System.Net;
using Monitoring.Platform.Core.Configuration;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Core.Api;

public sealed class RateLimitTests(TestPostgres postgres)
{
    private const string Setting = "Monitoring:RateLimit:PerSecond";

    [Fact]
    public async Task A_key_past_its_limit_gets_429_and_another_key_does_not()
    {
        await using var service = await StartAsync("1");
        var admin = await service.NewTenantAsync();
        var viewer = await admin.AsAsync("viewer");

        var replies = await Task.WhenAll(Enumerable.Range(0, 60).Select(_ => viewer.SendAsync("GET", "/me")));
        var refused = replies.First(reply => reply.Status == HttpStatusCode.TooManyRequests);
        Assert.Equal((TimeSpan.FromSeconds(1), "application/problem+json"), (refused.Headers.RetryAfter?.Delta, refused.ContentType));
        Assert.InRange(replies.Count(reply => reply.Status == HttpStatusCode.OK), 5, 59);
        await admin.GetAsync("/me");
    }

    [Fact]
    public async Task A_wrong_setting_stops_the_start_and_is_named() =>
        Assert.StartsWith(
            "Monitoring__RateLimit__PerSecond must be", (await Assert.ThrowsAsync<SettingException>(() => StartAsync("many"))).Message);

    private async Task<TestService> StartAsync(string limit) =>
        await TestService.StartAsync(await postgres.CreateDatabaseAsync(), settings: new Dictionary<string, string?> { [Setting] = limit });
}
