using JasperFx.Events;
using Marten;
using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Scoring.Configuration;

/// <param name="Version">0 is the defaults that the tenant began with.</param>
/// <param name="Changes">From the version before.</param>
public sealed record PolicyVersion(int Version, DateTimeOffset RecordedAt, Author By, string? Comment, IReadOnlyList<PolicyChange> Changes);

/// <param name="Saved">Who saved this version, when and why.</param>
/// <param name="Weights">What its marks, matrices and orders come to.</param>
/// <param name="Problems">What looks wrong, though it was taken.</param>
public sealed record PolicyView(
    int Version, Policy Policy, PolicyVersion Saved, PolicyWeights Weights, IReadOnlyList<Finding> Problems);

/// <summary>A policy can name enterprises, so these queries need a permission that a submitter lacks.</summary>
public static class PolicyQueries
{
    private static readonly Failure NoSuchVersion =
        Failure.NotFound("policy-version-not-found", "There is no such version of the policy.");

    /// <param name="asOf">The policy that was in force at this instant.</param>
    public static async Task<Answer<PolicyView>> GetAsync(
        Requires<Can.ReadPeers> access, IDocumentStore store, CancellationToken cancellation,
        [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        var versions = await VersionsAsync(caller, store, cancellation);
        var version = asOf is { } instant ? versions.FindLastIndex(instant.Includes) : versions.Count - 1;

        // An instant before the tenant was created gets the defaults that it began with.
        return ViewOf(versions, Math.Max(0, version));
    }

    public static async Task<Answer<PolicyView>> GetVersionAsync(
        int version, Requires<Can.ReadPeers> access, IDocumentStore store, CancellationToken cancellation)
    {
        var caller = access.Check();
        var versions = await VersionsAsync(caller, store, cancellation);
        if (version < 0 || version >= versions.Count)
            return NoSuchVersion;
        return ViewOf(versions, version);
    }

    /// <summary>The latest first.</summary>
    public static async Task<Page<PolicyVersion>> ListAsync(
        [AsParameters] Paging paging, Requires<Can.ReadPeers> access, IDocumentStore store,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        var versions = await VersionsAsync(caller, store, cancellation);
        var remaining = Math.Clamp(paging.After<int?>() ?? versions.Count, 0, versions.Count);
        var numbers = Enumerable.Range(0, remaining).Reverse().Take(paging.Size + 1);
        var described = numbers.Select(version => Describe(versions, version)).ToList();
        return paging.Of(described, saved => saved.Version);
    }

    /// <summary>The event that began each version.</summary>
    internal static List<IEvent> VersionsIn(IEnumerable<IEvent> stream) =>
        [.. stream.Where(recorded => recorded.Data is TenantCreated or PolicyChanged)];

    internal static PolicyView ViewOf(List<IEvent> versions, int version)
    {
        var policy = PolicyOf(versions[version]);
        var problems = PolicyJson.Read(PolicyJson.ToElement(policy)).Findings;
        return new PolicyView(version, policy, Describe(versions, version), PolicyWeights.Of(policy), problems);
    }

    internal static Policy PolicyOf(IEvent version) =>
        version.Data is PolicyChanged changed ? PolicyJson.ReadStored(changed.Policy) : Policy.Default;

    private static PolicyVersion Describe(List<IEvent> versions, int version)
    {
        var recorded = versions[version];
        var author = ((Recorded)recorded.Data).By;
        var comment = (recorded.Data as PolicyChanged)?.Comment;
        var changes = version == 0 ? [] : PolicyJson.Changes(PolicyOf(versions[version - 1]), PolicyOf(recorded));
        return new PolicyVersion(version, AsOf.Of(recorded).Time, author, comment, changes);
    }

    private static async Task<List<IEvent>> VersionsAsync(Caller caller, IDocumentStore store, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(caller.Tenant);
        return VersionsIn(await session.Events.FetchStreamAsync(TenantEvent.Stream, token: cancellation));
    }
}
