using Marten;
using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Packs;

public static class PackMailingCommands
{
    public static async Task<Answer<PackMailingView>> GetAsync(
        string group, Requires<Can.Analyse> access, PackMailer mailer, CancellationToken cancellation,
        [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        return await mailer.ViewAsync(caller.Tenant, group, asOf, cancellation);
    }

    /// <summary>The groups that have recipients, to whom a lock would mail a pack.</summary>
    public static async Task<List<string>> MailedGroupsAsync(
        Requires<Can.Analyse> access, IDocumentStore store, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        var mailings = await PackMailing.LoadAllAsync(session, AsOf.Latest, cancellation);
        return [.. mailings.Where(mailing => mailing.Recipients.Count > 0).Select(mailing => mailing.Group).Order(StringComparer.Ordinal)];
    }

    public static async Task<Answer<PackMailingView>> SetAsync(
        string group, PackMailingBody body, Requires<Can.Analyse> access, PackMailer mailer, CancellationToken cancellation)
    {
        var caller = access.Check();
        if (body.Recipients is null)
            return Failure.Invalid("recipients", "pack-recipients-missing", "Give the recipients. An empty list turns the mailing off.");

        string[] recipients = [.. body.Recipients.Select(address => address?.Trim() ?? "").Distinct(StringComparer.OrdinalIgnoreCase)];
        var failure = PackMailing.CheckRecipients(recipients)
            ?? await mailer.SetAsync(caller, group, recipients, body.Language, body.Version, cancellation);
        if (failure is not null)
            return failure;

        return await mailer.ViewAsync(caller.Tenant, group, asOf: null, cancellation);
    }

    /// <summary>Mails the pack with the figures as they are now, whether or not the quarter is locked.</summary>
    public static async Task<Answer<PackSent>> SendAsync(
        string group, Quarter period, Requires<Can.Analyse> access, PackMailer mailer, CancellationToken cancellation)
    {
        var caller = access.Check();
        return await mailer.SendNowAsync(caller, group, period, cancellation);
    }
}
