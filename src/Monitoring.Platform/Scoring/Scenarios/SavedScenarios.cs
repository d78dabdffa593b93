using JasperFx.Events;
using Marten;
using Monitoring.Analysis.Scenarios;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Scoring.Scenarios;

/// <param name="ReadyMade">True for one that every tenant has, and nobody can change.</param>
/// <param name="Version">Send it with a change, so that nobody's edit is overwritten unseen. 0 for a ready-made one.</param>
public sealed record ScenarioView(string Id, Scenario Scenario, bool ReadyMade, long Version, Author? By, DateTimeOffset? SavedAt);

/// <summary>A tenant's scenarios at one instant. They are folded from one stream at each read, and nothing else is stored.</summary>
internal sealed class SavedScenarios
{
    public const string StreamKey = "scenarios";

    private static readonly ScenarioView[] Ready =
        [.. ReadyScenarios.All.Select(ready => new ScenarioView(ready.Id, ready.Scenario, ReadyMade: true, 0, By: null, SavedAt: null))];

    /// <summary>The last event of each id that is in force.</summary>
    private readonly SortedDictionary<string, IEvent> own = new(StringComparer.Ordinal);

    private SavedScenarios(IEnumerable<IEvent> events)
    {
        foreach (var recorded in events)
        {
            Version = recorded.Version;
            if (recorded.Data is ScenarioSaved saved)
                own[saved.Id] = recorded;
            else if (recorded.Data is ScenarioRemoved removed)
                own.Remove(removed.Id);
        }
    }

    /// <summary>The number of its events.</summary>
    public long Version { get; }

    public int OwnCount => own.Count;

    /// <summary>The ready-made ones, and then the tenant's own by id.</summary>
    public IEnumerable<ScenarioView> All => Ready.Where(ready => !own.ContainsKey(ready.Id)).Concat(own.Values.Select(ViewOf));

    public static Failure NoSuchScenario { get; } = Failure.NotFound("no-such-scenario", "There is no such scenario.");

    public static async Task<SavedScenarios> LoadAsync(IQuerySession session, AsOf? instant, CancellationToken cancellation) =>
        new(await EventsAsync(session, instant, cancellation));

    /// <summary>The <see cref="Version"/>, without reading the events.</summary>
    public static async Task<long> VersionAsync(IQuerySession session, CancellationToken cancellation)
    {
        var stream = await session.Events.FetchStreamStateAsync(StreamKey, cancellation);
        return stream?.Version ?? 0;
    }

    public static async Task<IEnumerable<IEvent>> EventsAsync(IQuerySession session, AsOf? instant, CancellationToken cancellation) =>
        (instant ?? AsOf.Latest).Known(await Streams.ReadAsync(session, [StreamKey], cancellation));

    /// <summary>The tenant's own wins, should a later release make its id a ready-made one's.</summary>
    public ScenarioView? Find(string id) =>
        own.TryGetValue(id, out var recorded) ? ViewOf(recorded) : Array.Find(Ready, ready => ready.Id == id);

    private static ScenarioView ViewOf(IEvent recorded)
    {
        var saved = (ScenarioSaved)recorded.Data;
        var scenario = ScenarioJson.ReadStored(saved.Scenario);
        return new ScenarioView(saved.Id, scenario, ReadyMade: false, recorded.Version, saved.By, AsOf.Of(recorded).Time);
    }
}
