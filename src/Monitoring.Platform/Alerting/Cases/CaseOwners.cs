using Marten;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Tenancy.People;

namespace Monitoring.Platform.Alerting.Cases;

/// <summary>A person who can own cases.</summary>
/// <param name="Id">As a case's <c>owner</c> and an event's <c>by</c> give it.</param>
public sealed record CaseOwner(string Id, string Name, string Email)
{
    internal Author AsAuthor() => new(Id, Name);
}

public static class CaseOwners
{
    public static async Task<Page<CaseOwner>> ListAsync(
        [AsParameters] Paging paging, Requires<Can.Analyse> access, IDocumentStore store, CancellationToken cancellation)
    {
        var caller = access.Check();
        return paging.Slice(await AllAsync(store, caller.Tenant, cancellation));
    }

    /// <summary>The tenant's people whose role lets them work on cases, by name.</summary>
    internal static async Task<List<CaseOwner>> AllAsync(IDocumentStore store, string tenant, CancellationToken cancellation)
    {
        await using var directory = store.PlatformSession();
        var members = await Members.AllAsync(directory, tenant, cancellation);
        return
        [
            .. members
                .Where(member => member.Role.Has(Permission.Analyse))
                .OrderBy(member => member.Name, StringComparer.InvariantCultureIgnoreCase)
                .Select(member => new CaseOwner($"{Membership.AuthorPrefix}{member.Id}", member.Name, member.Email)),
        ];
    }

    /// <summary>Takes an owner's id in either form: as a case shows it, or as the list of people does.</summary>
    internal static bool IsSame(string ownerId, string given) =>
        ownerId.Equals(given, StringComparison.OrdinalIgnoreCase)
        || ownerId.Equals(Membership.AuthorPrefix + given, StringComparison.OrdinalIgnoreCase);
}
