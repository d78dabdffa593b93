using System.ComponentModel.DataAnnotations;
using System.Net;
using System.Net.Sockets;
using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Authorization;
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

    /// <summary>The requests without a credential that one address may make to one route of one node in a second. 0 turns it off.</summary>
    [Range(0, 1_000_000, ErrorMessage = "a whole number from 0 to 1000000")]
    public int AnonymousPerSecond { get; set; } = 50;
}

/// <summary>
/// Gives each key and each anonymous client a token bucket on each node, so that one runaway client cannot starve the others.
/// </summary>
internal static class RateLimits
{
    private const int BurstSeconds = 5;
    private const int NetworkBytes = 8;

    private static readonly RateLimitPartition<string> Unlimited = RateLimitPartition.GetNoLimiter("");

    public static void UseRateLimits(this WebApplication app)
    {
        var limits = app.Services.GetRequiredService<IOptions<RateLimitOptions>>().Value;
        var buckets = PartitionedRateLimiter.Create<HttpContext, string>(context => PartitionOf(context, limits));
        app.Lifetime.ApplicationStopped.Register(buckets.Dispose);
        app.UseRateLimiter(new RateLimiterOptions
        {
            GlobalLimiter = buckets,
            OnRejected = (rejected, _) => new(RefuseAsync(rejected.HttpContext, limits)),
        });
    }

    /// <summary>Names the client at an address. An IPv6 client has a whole /64 network to choose addresses from.</summary>
    public static string ClientOf(IPAddress? address)
    {
        if (address is { AddressFamily: AddressFamily.InterNetworkV6, IsIPv4MappedToIPv6: false })
            return Convert.ToHexString(address.GetAddressBytes(), 0, NetworkBytes);
        return address?.MapToIPv4().ToString() ?? "";
    }

    private static RateLimitPartition<string> PartitionOf(HttpContext context, RateLimitOptions limits)
    {
        if (context.Features.Get<Caller>() is { } caller)
            return Bucket(caller.Author.Id, limits.PerSecond);
        if (AnonymousRouteOf(context) is { } route)
            return Bucket($"{ClientOf(context.Connection.RemoteIpAddress)} {route}", limits.AnonymousPerSecond);
        return Unlimited;
    }

    /// <summary>
    /// Each route has its own bucket, because all clients may share a proxy's address, and a flood should close only its target.
    /// </summary>
    /// <returns>Null for a health probe, and for a page that needs a session. Without a session, such a page only redirects.</returns>
    private static string? AnonymousRouteOf(HttpContext context)
    {
        var request = context.Request;
        if (request.Path.StartsWithSegments("/health"))
            return null;
        if (request.Path.StartsWithSegments(ApiSetup.Root))
            return ApiSetup.Root;
        if (context.GetEndpoint() is not RouteEndpoint route || route.Metadata.GetMetadata<IAllowAnonymous>() is null)
            return null;

        var action = HttpMethods.IsPost(request.Method) ? "post" : "read";
        return $"{action} {route.RoutePattern.RawText}";
    }

    private static RateLimitPartition<string> Bucket(string name, int perSecond)
    {
        if (perSecond == 0)
            return Unlimited;

        return RateLimitPartition.GetTokenBucketLimiter(name, _ => new()
        {
            TokenLimit = perSecond * BurstSeconds,
            TokensPerPeriod = perSecond,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
        });
    }

    private static Task RefuseAsync(HttpContext context, RateLimitOptions limits)
    {
        var message = context.Features.Get<Caller>() is null
            ? UserMessage.Of(
                "anonymous-rate-limited", "Too many requests without a valid key or session came from your address. Try again shortly.")
            : UserMessage.Of("rate-limited", $"This key may make {limits.PerSecond} requests a second. Try again shortly.");
        return new Failure(StatusCodes.Status429TooManyRequests, message).ExecuteAsync(context);
    }
}
