using Marten;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Tenancy.ApiKeys;

namespace Monitoring.Platform.Tenancy.People;

/// <summary>An invitation lasts only while whoever made it may still invite.</summary>
internal static class Inviters
{
    /// <summary>
    /// For an admin who is removed or demoted, and an admin key that is deleted. Invitations of the first release go too, because they
    /// name no inviter and so may be this one's.
    /// </summary>
    public static void RevokeInvitations(IDocumentSession session, string tenant, string inviter) =>
        session.DeleteWhere<Invitation>(invitation =>
            invitation.Tenant == tenant && (invitation.InvitedBy == inviter || invitation.InvitedBy == null));

    /// <summary>
    /// The ids of all who may invite now. An invitation that was in flight when its maker left has escaped being revoked.
    /// </summary>
    public static async Task<HashSet<string>> AllAsync(IQuerySession session, string tenant, CancellationToken cancellation)
    {
        var keys = await session.Query<ApiKey>().Where(key => key.Tenant == tenant && key.Role == Role.Admin).ToListAsync(cancellation);
        var members = await session.Query<Membership>()
            .Where(member => member.Tenant == tenant && member.Role == Role.Admin)
            .ToListAsync(cancellation);
        return [Caller.Operator.Author.Id, .. keys.Select(key => key.AuthorId), .. members.Select(member => member.AuthorId)];
    }
}
