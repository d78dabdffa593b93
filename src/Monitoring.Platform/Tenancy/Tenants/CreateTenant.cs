using Marten;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Tenancy.Tenants;

/// <param name="ApiKey">An admin's key, shown this once.</param>
public sealed record TenantKey(string Id, string ApiKey);

/// <param name="Id">1 to 63 of a–z, 0–9 and -.</param>
/// <param name="Currency">An ISO 4217 code, for statements that name none.</param>
public sealed record CreateTenant(string? Id, string? Name, string? Currency)
{
    public static async Task<Answer<TenantKey>> HandleAsync(
        CreateTenant command, Requires<Can.Operate> access, IDocumentStore store, ITenantEraser eraser,
        TimeProvider clock, CancellationToken cancellation)
    {
        var caller = access.Check();
        return await command.CreateAsync(
            (directory, tenant) => TenantDirectory.AddFirstKey(directory, tenant, clock), caller, store, eraser, clock, cancellation);
    }

    /// <param name="addCredential">Adds the first way into the tenant, to the session that lists it.</param>
    internal async Task<Answer<T>> CreateAsync<T>(
        Func<IDocumentSession, Tenant, T> addCredential, Caller caller, IDocumentStore store, ITenantEraser eraser,
        TimeProvider clock, CancellationToken cancellation)
        where T : class
    {
        var id = Id ?? "";
        if (!Identifier.IsValid(id))
            return Identifier.Invalid;
        if (Labels.Tidy(Name) is not { Length: <= Labels.MaxLength } name)
            return Failure.Invalid("name", "tenant-name-invalid", $"name must be given, in at most {Labels.MaxLength} characters.");
        if (Currency?.ToUpperInvariant() is not { } currency || !Labels.IsCurrency(currency))
            return Failure.Invalid("currency", "tenant-currency-invalid", "currency must be a three-letter code such as UAH.");

        await using var tenantLock = await TenantDirectory.LockAsync(store, id, cancellation);
        if (await TenantDirectory.FreeIdAsync(store, eraser, id, cancellation) is { } taken)
            return taken;

        await using var session = store.LightweightSession(id);
        var created = new TenantCreated(name, currency, TenantCreated.CurrentEdition) { By = caller.Author };
        session.Events.StartStream(TenantEvent.Stream, created);
        return await TenantDirectory.OpenAsync(store, session, new(id, name, currency, clock.GetUtcNow()), addCredential, cancellation);
    }
}
