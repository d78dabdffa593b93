using System.Runtime.CompilerServices;
using Marten;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Alerting.Rules;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>
/// The open alerts in a scan's scope whose rule and subject it has not evaluated yet. Those of enterprises can be hundreds of thousands,
/// so they are only listed at first, and each is loaded if it may change. Those of other subjects and of covenants are loaded at once.
/// </summary>
internal sealed class UnmatchedAlerts(
    IQuerySession session, Dictionary<(string Rule, string Enterprise), OpenAlert> listed, Dictionary<string, Alert> loaded,
    AlertWriter writer)
{
    /// <summary>Those that are not loaded.</summary>
    public IReadOnlyCollection<OpenAlert> Listed => listed.Values;

    public static async Task<UnmatchedAlerts> FindAsync(
        IQuerySession session, ScanScope scope, AlertWriter writer, CancellationToken cancellation)
    {
        var ofEnterprises = await AlertRows.OpenOfEnterprisesAsync(session, scope.Codes, cancellation);
        var others = await AlertRows.OpenOfOthersAsync(session, cancellation);
        var inScope = others.Where(alert => alert.Subject.Kind != SubjectKind.Cohort || scope.HasCohort(alert.Cohort));
        var listed = ofEnterprises.ToDictionary(alert => (alert.Rule, alert.Enterprise));
        return new(session, listed, inScope.ToDictionary(alert => alert.OpenKey!), writer);
    }

    /// <summary>Null if the enterprise has no open alert by the rule, or if that is loaded.</summary>
    public OpenAlert? FindListed(Rule rule, string enterprise) => listed.TryGetValue((rule.Id, enterprise), out var open) ? open : null;

    /// <summary>Takes out an alert that stays as it is.</summary>
    public void Keep(OpenAlert open) => listed.Remove((open.Rule, open.Enterprise));

    /// <summary>Makes these listed alerts ready to be taken.</summary>
    public async Task LoadAsync(IReadOnlyCollection<OpenAlert> wanted, CancellationToken cancellation)
    {
        if (wanted.Count == 0)
            return;

        foreach (var alert in await session.LoadManyAsync<Alert>(cancellation, wanted.Select(open => open.Id)))
        {
            listed.Remove((alert.Rule, alert.Enterprise!));
            loaded.Add(alert.OpenKey!, alert);
        }
    }

    /// <summary>Takes out the loaded alert with that key, and gives it its rule's name and severity. Null if there is none.</summary>
    public Alert? Take(Rule rule, string key) => loaded.Remove(key, out var open) ? writer.Relabel(open, rule) : null;

    /// <summary>Takes out the alerts that meet either test, loading a batch at a time.</summary>
    public async IAsyncEnumerable<Alert> TakeAllAsync(
        Func<Alert, bool> ofLoaded, Func<OpenAlert, bool> ofListed, [EnumeratorCancellation] CancellationToken cancellation)
    {
        foreach (var open in loaded.Values.Where(ofLoaded).ToList())
        {
            loaded.Remove(open.OpenKey!);
            yield return open;
        }

        foreach (var batch in Listed.Where(ofListed).ToList().Chunk(AlertLock.BatchSize))
        {
            Array.ForEach(batch, Keep);
            foreach (var open in await session.LoadManyAsync<Alert>(cancellation, batch.Select(open => open.Id)))
                yield return open;
        }
    }
}
