using Marten;
using Monitoring.Analysis.Messages;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Tenancy.ApiKeys;
using Monitoring.Platform.Tenancy.People;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Operations.Backups.Complete;

/// <summary>
/// Restores a tenant's keys, people and invitations. Whoever made the file could have written anything in it, so nothing that exists is
/// changed, and nothing that is added opens more than the new tenant.
/// </summary>
/// <param name="directory">The session that will list the tenant, so that all of this commits together with it.</param>
internal sealed class RestoredAccess(IDocumentSession directory, Tenant tenant, List<UserMessage> notes)
{
    /// <summary>Whether the document would give the operator's rights, which no tenant's credential has.</summary>
    public static bool ReachesBeyondTenant(object document) =>
        document is ApiKey { Role: Role.Operator } or Membership { Role: Role.Operator } or Invitation { Role: Role.Operator };

    public async Task AddAsync(IReadOnlyList<object> documents, CancellationToken cancellation)
    {
        foreach (var key in documents.OfType<ApiKey>().DistinctBy(key => key.Id).DistinctBy(key => key.Hash))
            await AddKeyAsync(key, cancellation);

        var memberships = documents.OfType<Membership>().DistinctBy(member => member.Id).ToLookup(member => member.Person);
        foreach (var person in documents.OfType<Person>().DistinctBy(person => person.Id).DistinctBy(person => person.Email))
        {
            if (memberships[person.Id].FirstOrDefault() is { } membership)
                await AddMemberAsync(person, membership, cancellation);
        }

        foreach (var invitation in documents.OfType<Invitation>().DistinctBy(link => link.Id).DistinctBy(link => link.Hash))
            await AddInvitationAsync(invitation, cancellation);
    }

    private async Task AddKeyAsync(ApiKey key, CancellationToken cancellation)
    {
        if (await directory.Query<ApiKey>().AnyAsync(other => other.Id == key.Id || other.Hash == key.Hash, cancellation))
            notes.Add(UserMessage.Of("restore-key-in-use", $"The key '{key.Name}' was left out, because it opens another tenant here."));
        else
            Credentials.Add(directory, tenant, key with { Tenant = tenant.Id });
    }

    private async Task AddInvitationAsync(Invitation invitation, CancellationToken cancellation)
    {
        var isInUse = await directory.Query<Invitation>()
            .AnyAsync(other => other.Id == invitation.Id || other.Hash == invitation.Hash, cancellation);
        if (isInUse)
        {
            notes.Add(UserMessage.Of(
                "restore-invitation-in-use",
                $"The invitation of {invitation.Email} was left out, because its link leads to another tenant here."));
            return;
        }

        Credentials.Add(directory, tenant, invitation with { Tenant = tenant.Id });
    }

    /// <summary>
    /// An account with the same id and address is the same person, and keeps its present password. One that only has the same address
    /// may be anyone's, since addresses are not verified.
    /// </summary>
    private async Task AddMemberAsync(Person person, Membership membership, CancellationToken cancellation)
    {
        var accounts = await AccountsLikeAsync(person, cancellation);
        if (accounts.Count == 0)
        {
            // An account has one way in. A password beside a provider's login would open the account of whoever has that login.
            if (person.Login is not null)
                person.PasswordHash = null;
            directory.Insert(person);
        }
        else if (!accounts.Any(account => account.Id == person.Id && account.Email == person.Email))
        {
            notes.Add(UserMessage.Of(
                "restore-account-exists",
                $"{person.Email} was left out, because another account here has that address or sign-in. Invite that person again."));
            return;
        }

        var isIdTaken = await directory.LoadAsync<Membership>(membership.Id, cancellation) is not null;
        var id = isIdTaken ? Guid.CreateVersion7() : membership.Id;
        Credentials.Add(directory, tenant, membership with { Id = id, Tenant = tenant.Id });
    }

    private async Task<List<Person>> AccountsLikeAsync(Person person, CancellationToken cancellation)
    {
        var sameIdOrAddress = directory.Query<Person>().Where(other => other.Id == person.Id || other.Email == person.Email);
        List<Person> accounts = [.. await sameIdOrAddress.ToListAsync(cancellation)];
        if (person.Login is { } login)
            accounts.AddRange(await directory.Query<Person>().Where(other => other.Login == login).ToListAsync(cancellation));
        return accounts;
    }
}
