using System.Net;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Core.Api;

public sealed class AnonymousLimitTests(TestPostgres postgres)
{
    private const int Flood = 40;

    [Fact]
    public async Task Each_anonymous_route_has_a_limit_of_its_own_which_spares_keys_and_health_probes()
    {
        var settings = new Dictionary<string, string?> { ["Monitoring:RateLimit:AnonymousPerSecond"] = "1" };
        await using var service = await TestService.StartAsync(await postgres.CreateDatabaseAsync(), settings: settings);
        string[] routes =
        [
            "GET /api/v1/me", "GET /sign-in", "POST /sign-in", "POST /sign-in/operator", "GET /join/{0}", "POST /join/{0}",
            "GET /unsubscribe/{0}", "POST /unsubscribe/{0}", "GET /jobs",
        ];

        foreach (var route in routes)
        {
            var refused = (await FloodAsync(service, route)).Count(status => status == HttpStatusCode.TooManyRequests);
            Assert.True(refused is > 0 and <= Flood - 5, $"{route} refused {refused} of {Flood}.");
        }

        var admin = await service.NewTenantAsync();
        await Task.WhenAll(FloodAsync(service, "GET /api/v1/me"), admin.GetAsync("/me"));
        Assert.All(await FloodAsync(service, "GET /health/live"), status => Assert.Equal(HttpStatusCode.OK, status));
        Assert.DoesNotContain(HttpStatusCode.TooManyRequests, await FloodAsync(service, "GET /health/ready"));
        await Eventually.TrueAsync(async () => await SendAsync(service, "GET /sign-in") == HttpStatusCode.OK);
    }

    private static Task<HttpStatusCode[]> FloodAsync(Site service, string route) =>
        Task.WhenAll(Enumerable.Range(0, Flood).Select(_ => SendAsync(service, route)));

    private static async Task<HttpStatusCode> SendAsync(Site service, string route)
    {
        var parts = route.Replace("{0}", $"{Guid.NewGuid()}").Split(' ');
        using var request = new HttpRequestMessage(new(parts[0]), parts[1]);
        request.Headers.Authorization = new("Bearer", $"mon_{Guid.NewGuid()}");
        using var response = await service.Http.SendAsync(request, TestContext.Current.CancellationToken);
        return response.StatusCode;
    }
}
