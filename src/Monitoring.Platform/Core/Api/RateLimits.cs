using System.ComponentModel.DataAnnotations;
using System.Threading.RateLimiting;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.Extensions.Options;
using Monitoring.Analysis.Messages;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Configuration;

namespace Monitoring.Platform.Core.Api;

[SettingsSection("RateLimit")]
internal sealed class RateLimitOptions
{
    /// <summary>The requests that one key may make to one node in a second. 0 turns the limit off.</summary>
    [Range(0, 1_000_000, ErrorMessage = "a whole number from 0 to 1000000")]
    public int PerSecond { get; set; } = 1_000;
}

/// <summary>Gives each key a token bucket on each node, so that one runaway client cannot starve the others.</summary>
internal static class RateLimits
{
    public const string Policy = "key";
    private const int BurstSeconds = 5;

    public static void UseRateLimits(this WebApplication app)
    {
        var perSecond = app.Services.GetRequiredService<IOptions<RateLimitOptions>>().Value.PerSecond;

        var limiter = new RateLimiterOptions();
        limiter.AddPolicy(Policy, context => PartitionOf(context, perSecond));
        limiter.OnRejected = (rejected, _) => new(RefuseAsync(rejected.HttpContext, perSecond));
        app.UseRateLimiter(limiter);
    }

    private static RateLimitPartition<string> PartitionOf(HttpContext context, int perSecond)
    {
        if (perSecond == 0 || context.Features.Get<Caller>() is not { } caller)
            return RateLimitPartition.GetNoLimiter("");

        return RateLimitPartition.GetTokenBucketLimiter(caller.Author.Id, _ => new()
        {
            TokenLimit = perSecond * BurstSeconds,
            TokensPerPeriod = perSecond,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
        });
    }

    private static Task RefuseAsync(HttpContext context, int perSecond)
    {
        context.Response.Headers.RetryAfter = "1";
        var message = UserMessage.Of("rate-limited", $"This key may make {perSecond} requests a second. Try again shortly.");
        return new Failure(StatusCodes.Status429TooManyRequests, message).ExecuteAsync(context);
    }
}
