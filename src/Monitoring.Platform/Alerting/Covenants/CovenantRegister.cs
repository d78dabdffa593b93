using System.Collections.Immutable;
using JasperFx.Events;
using Marten;
using Monitoring.Analysis;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Covenants;

/// <summary>A covenant in force, with its waivers.</summary>
/// <param name="LastEdit">The last time that it was saved, as a version of the register.</param>
internal sealed record RegisteredCovenant(Covenant Covenant, LastEdit LastEdit)
{
    /// <summary>The version of the register at which its terms last changed.</summary>
    public long TermsVersion { get; init; } = LastEdit.Version;

    /// <summary>Those that are not withdrawn, oldest first.</summary>
    public ImmutableList<Waiver> Waivers { get; init; } = [];

    /// <summary>Each waiver that was granted or withdrawn, with the version of the register that this made.</summary>
    public ImmutableList<(Waiver Waiver, long Version)> WaiverChanges { get; init; } = [];

    public Guid Id => Covenant.Id;

    public Waiver? WaiverFor(Quarter period) => Waivers.Find(waiver => waiver.Covers(period));
}

/// <summary>A tenant's covenants and waivers. They are folded from one stream at each read, and nothing else is stored.</summary>
internal sealed class CovenantRegister
{
    public const string StreamKey = "covenants";

    private readonly Dictionary<Guid, RegisteredCovenant> inForce = [];
    private readonly Dictionary<Guid, Covenant> removed = [];

    /// <summary>The number of its events.</summary>
    public long Version { get; private set; }

    public IReadOnlyCollection<RegisteredCovenant> All => inForce.Values;

    public static async Task<CovenantRegister> LoadAsync(IQuerySession session, AsOf instant, CancellationToken cancellation)
    {
        var register = new CovenantRegister();
        foreach (var recorded in await EventsAsync(session, instant, cancellation))
            register.Apply((CovenantEvent)recorded.Data, AsOf.Of(recorded).Time);
        return register;
    }

    public static async Task<IEnumerable<IEvent>> EventsAsync(IQuerySession session, AsOf instant, CancellationToken cancellation) =>
        instant.Known(await Streams.ReadAsync(session, [StreamKey], cancellation));

    /// <summary>The <see cref="Version"/>, without reading the events.</summary>
    public static async Task<long> VersionAsync(IQuerySession session, CancellationToken cancellation)
    {
        var stream = await session.Events.FetchStreamStateAsync(StreamKey, cancellation);
        return stream?.Version ?? 0;
    }

    /// <summary>Null if there is no such covenant, or it has been removed.</summary>
    public RegisteredCovenant? Find(Guid id) => inForce.GetValueOrDefault(id);

    /// <summary>The covenant as it last stood. Null unless it has been removed.</summary>
    public Covenant? FindRemoved(Guid id) => removed.GetValueOrDefault(id);

    /// <summary>Whether the event can follow those so far. The commands make no other kind, but a backup may hold one.</summary>
    public bool Admits(CovenantEvent change) => change switch
    {
        CovenantSaved { Covenant: var saved } =>
            !removed.ContainsKey(saved.Id) && (Find(saved.Id) is not { } old || old.Covenant.Borrower == saved.Borrower),
        CovenantRemoved removal => Find(removal.Covenant) is not null,
        WaiverGranted granted => Find(granted.Covenant)?.Waivers.TrueForAll(waiver => waiver.Id != granted.Waiver) == true,
        WaiverWithdrawn withdrawn => Find(withdrawn.Covenant)?.Waivers.Exists(waiver => waiver.Id == withdrawn.Waiver) == true,
        _ => false,
    };

    public void Apply(CovenantEvent change, DateTimeOffset at)
    {
        Version++;
        switch (change)
        {
            case CovenantSaved saved:
                Save(saved.Covenant, new LastEdit(Version, saved.By));
                break;
            case CovenantRemoved removal:
                removed[removal.Covenant] = inForce[removal.Covenant].Covenant;
                inForce.Remove(removal.Covenant);
                break;
            case WaiverGranted granted:
                Grant(inForce[granted.Covenant], new Waiver(granted.Waiver, granted.From, granted.To, granted.Reason, granted.By, at));
                break;
            case WaiverWithdrawn withdrawn:
                Withdraw(inForce[withdrawn.Covenant], withdrawn.Waiver);
                break;
        }
    }

    private void Save(Covenant covenant, LastEdit edit)
    {
        var old = Find(covenant.Id) ?? new(covenant, edit);
        var termsVersion = old.Covenant.Terms == covenant.Terms ? old.TermsVersion : edit.Version;
        inForce[covenant.Id] = old with { Covenant = covenant, LastEdit = edit, TermsVersion = termsVersion };
    }

    private void Grant(RegisteredCovenant registered, Waiver waiver) => inForce[registered.Id] = registered with
    {
        Waivers = registered.Waivers.Add(waiver),
        WaiverChanges = registered.WaiverChanges.Add((waiver, Version)),
    };

    private void Withdraw(RegisteredCovenant registered, Guid id)
    {
        var waiver = registered.Waivers.Single(candidate => candidate.Id == id);
        inForce[registered.Id] = registered with
        {
            Waivers = registered.Waivers.Remove(waiver),
            WaiverChanges = registered.WaiverChanges.Add((waiver, Version)),
        };
    }
}
