using Marten;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Tenancy.ApiKeys;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Tenancy.People;

/// <summary>
/// Creates a tenant whose first admin is a person. The tenant is listed in the same transaction as the invitation, and gets no key.
/// </summary>
public sealed record CreateTenantWithAdmin(CreateTenant Tenant, string? Email)
{
    public static async Task<Answer<InvitationLink>> HandleAsync(
        CreateTenantWithAdmin command, Requires<Can.Operate> access, IDocumentStore store, ITenantEraser eraser,
        TimeProvider clock, CancellationToken cancellation)
    {
        var caller = access.Check();
        if (Person.EmailOf(command.Email) is not { } email || !EmailAddress.IsValid(email))
            return Invitations.BadEmail;

        return await command.Tenant.CreateAsync(Invite, caller, store, eraser, clock, cancellation);

        InvitationLink Invite(IDocumentSession directory, Tenant tenant) =>
            Invitations.Add(directory, caller, tenant, email, new Grant(Role.Admin, Enterprises: null), clock);
    }
}
