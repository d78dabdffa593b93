using Marten;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Alerting.Rules;

/// <summary>What would be lost with a rule, for a page that asks before deleting it.</summary>
/// <param name="OpenAlerts">Its open alerts, which the next scan would resolve.</param>
/// <param name="Subscriptions">
/// The subscriptions that have no other rule left, and so would hear of no new alert. Those of every owner are counted.
/// </param>
public sealed record RuleDependants(int OpenAlerts, int Subscriptions)
{
    public static async Task<Answer<RuleDependants>> GetAsync(
        string id, Requires<Can.Analyse> access, IDocumentStore store, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        var alertSettings = await AlertSettings.LoadAsync(session, cancellation);
        var openAlerts = await session.Query<Alert>().CountAsync(alert => alert.Rule == id && alert.OpenKey != null, cancellation);
        var subscriptions = await session.Query<Subscription>().ToListAsync(cancellation);
        return new RuleDependants(openAlerts, subscriptions.Count(HasOnlyThisRule));

        bool HasOnlyThisRule(Subscription subscription) =>
            subscription.Rules is { } rules && rules.Where(rule => alertSettings.Find(rule) is not null).SequenceEqual([id]);
    }
}
