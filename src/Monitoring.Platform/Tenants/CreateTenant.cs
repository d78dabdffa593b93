using System.Text.RegularExpressions;
using Marten;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Access;
using Monitoring.Platform.Api;
using Monitoring.Platform.Operations;

namespace Monitoring.Platform.Tenants;

/// <param name="ApiKey">An admin's key, shown this once.</param>
public sealed record TenantKey(string Id, string ApiKey);

/// <param name="Id">1 to 63 of a–z, 0–9 and -.</param>
/// <param name="Currency">An ISO 4217 code, for statements that name none.</param>
public sealed partial record CreateTenant(string? Id, string? Name, string? Currency)
{
    public static async Task<Answer<TenantKey>> HandleAsync(
        CreateTenant command, Caller caller, IDocumentStore store, TimeProvider clock, CancellationToken cancellation)
    {
        var id = command.Id ?? "";
        if (CheckId(id) is { } badId)
            return badId;
        if (Labels.Tidy(command.Name) is not { Length: <= Labels.MaxLength } name)
            return Failure.Invalid("name", $"name must be given, in at most {Labels.MaxLength} characters.");
        if (command.Currency?.ToUpperInvariant() is not { } currency || !Labels.IsCurrency(currency))
            return Failure.Invalid("currency", "currency must be a three-letter code such as UAH.");

        await using var turn = await TenantDirectory.TurnAsync(store, id, cancellation);
        if (await DeleteTenant.ClearTheWayAsync(store, id, cancellation) is { } taken)
            return taken;

        await using var session = store.LightweightSession(id);
        session.Events.StartStream(TenantEvent.Stream, new TenantCreated(name, currency) { By = caller.Author });
        return await TenantDirectory.OpenAsync(store, session, new(id, name, currency, clock.GetUtcNow()), clock, cancellation);
    }

    internal static Failure? CheckId(string id) =>
        ValidId().IsMatch(id) ? null : Failure.Invalid("id", "id must be 1 to 63 of a-z, 0-9 and '-'.");

    [GeneratedRegex(@"^[a-z0-9-]{1,63}\z")]
    private static partial Regex ValidId();
}
