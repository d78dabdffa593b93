using System.Threading.RateLimiting;
using Microsoft.AspNetCore.RateLimiting;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Configuration;

namespace Monitoring.Platform.Core.Api;

/// <summary>A bucket for each key on each node, so that one runaway client cannot starve the others.</summary>
internal static class RateLimits
{
    public const string Policy = "key";

    private const int BurstSeconds = 5;

    public static void UseRateLimits(this WebApplication app)
    {
        var limits = new RateLimiterOptions();
        var perSecond = new Settings(app.Configuration).Number("RateLimit:PerSecond", 1_000, 0, 1_000_000);
        var bucket = new TokenBucketRateLimiterOptions
        {
            TokenLimit = perSecond * BurstSeconds,
            TokensPerPeriod = perSecond,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
        };
        limits.AddPolicy(Policy, context => perSecond > 0 && context.Features.Get<Caller>() is { } caller
            ? RateLimitPartition.GetTokenBucketLimiter(caller.Author.Id, _ => bucket)
            : RateLimitPartition.GetNoLimiter(""));
        limits.OnRejected = (rejected, _) =>
        {
            rejected.HttpContext.Response.Headers.RetryAfter = "1";
            var tooMany = new Failure(
                StatusCodes.Status429TooManyRequests, $"This key may make {perSecond} requests a second. Try again shortly.");
            return new(tooMany.ExecuteAsync(rejected.HttpContext));
        };
        app.UseRateLimiter(limits);
    }
}
