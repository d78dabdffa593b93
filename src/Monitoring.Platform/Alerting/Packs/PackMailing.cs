using JasperFx.Events;
using Marten;
using Monitoring.Analysis;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Packs;

/// <summary>Who gets one group's board pack, and what they have been sent.</summary>
/// <param name="Events">The group's events, oldest first.</param>
internal sealed record PackMailing(string Group, IReadOnlyList<IEvent> Events)
{
    public const int MaxRecipients = 50;

    /// <summary>Null if nobody has ever set it.</summary>
    public PackMailingSet? Settings => Changes.LastOrDefault();

    public IReadOnlyList<string> Recipients => Settings?.Recipients ?? [];

    public PackLanguage Language => Settings?.Language ?? PackLanguage.En;

    /// <summary>How many times it has been set.</summary>
    public int Version => Changes.Count();

    private IEnumerable<PackMailingSet> Changes => Events.Select(recorded => recorded.Data).OfType<PackMailingSet>();

    /// <summary>The mailing of each group that has ever had one.</summary>
    public static async Task<List<PackMailing>> LoadAllAsync(IQuerySession session, AsOf asOf, CancellationToken cancellation)
    {
        var stream = await Streams.ReadAsync(session, [PackEvent.Stream], cancellation);
        var byGroup = asOf.Known(stream).GroupBy(recorded => ((PackEvent)recorded.Data).Group);
        return [.. byGroup.Select(events => new PackMailing(events.Key, [.. events]))];
    }

    public static async Task<PackMailing> LoadAsync(IQuerySession session, string group, AsOf asOf, CancellationToken cancellation)
    {
        var all = await LoadAllAsync(session, asOf, cancellation);
        return all.Find(mailing => mailing.Group == group) ?? new(group, []);
    }

    /// <summary>Null if packs may be mailed to these addresses.</summary>
    public static Failure? CheckRecipients(IReadOnlyList<string> addresses)
    {
        if (addresses.Count > MaxRecipients)
            return Failure.Invalid("recipients", "pack-too-many-recipients", $"A pack may have {MaxRecipients} recipients at most.");
        if (addresses.FirstOrDefault(address => !EmailAddress.IsValid(address)) is { } wrong)
            return Failure.Invalid("recipients", "pack-recipient-invalid", $"'{wrong}' is not an e-mail address such as name@example.org.");
        return null;
    }

    public bool WasMailedOnLock(Quarter period, DateTimeOffset lockedAt) =>
        Events.Any(recorded => recorded.Data is PackMailed { OnLock: true } mailed && mailed.Period == period && mailed.AsOf == lockedAt);
}
