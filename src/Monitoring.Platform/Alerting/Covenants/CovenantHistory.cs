using Marten;
using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis.Covenants;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Covenants;

/// <summary>One event of a covenant.</summary>
/// <param name="Event">Its stored name: covenant_saved, covenant_removed, waiver_granted or waiver_withdrawn.</param>
/// <param name="Name">The covenant's, after the event. So are the lender and the terms.</param>
/// <param name="Waiver">The one that was granted or withdrawn.</param>
public sealed record CovenantChange(
    string Event, DateTimeOffset RecordedAt, Author By, string Name, string? Lender, CovenantTerms Terms, Waiver? Waiver)
{
    public const string Saved = "covenant_saved";
    public const string Removed = "covenant_removed";
    public const string Granted = "waiver_granted";
    public const string Withdrawn = "waiver_withdrawn";
}

public static class CovenantHistory
{
    /// <summary>The latest first. A covenant that has been removed keeps its history.</summary>
    public static async Task<Answer<Page<CovenantChange>>> ListAsync(
        Guid id, [AsParameters] Paging paging, Requires<Can.Read> access, IDocumentStore store, CancellationToken cancellation,
        [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        var register = new CovenantRegister();
        var changes = new List<CovenantChange>();
        foreach (var recorded in await CovenantRegister.EventsAsync(session, asOf ?? AsOf.Latest, cancellation))
        {
            var change = (CovenantEvent)recorded.Data;
            if (CovenantOf(change) != id)
                continue;

            var time = AsOf.Of(recorded).Time;
            register.Apply(change, time);
            var covenant = register.Find(id)?.Covenant ?? register.FindRemoved(id)!;
            if (!CovenantFilter.IsVisible(covenant, caller))
                return CovenantQueries.NoSuchCovenant;

            var waiver = change is WaiverGranted or WaiverWithdrawn ? register.Find(id)!.WaiverChanges[^1].Waiver : null;
            changes.Add(new(recorded.EventTypeName, time, change.By, covenant.Name, covenant.Lender, covenant.Terms, waiver));
        }

        changes.Reverse();
        return changes.Count == 0 ? CovenantQueries.NoSuchCovenant : paging.Slice(changes);
    }

    private static Guid? CovenantOf(CovenantEvent change) => change switch
    {
        CovenantSaved saved => saved.Covenant.Id,
        CovenantRemoved removed => removed.Covenant,
        WaiverGranted granted => granted.Covenant,
        WaiverWithdrawn withdrawn => withdrawn.Covenant,
        _ => null,
    };
}
