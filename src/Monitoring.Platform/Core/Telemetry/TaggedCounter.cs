using System.Collections.Concurrent;
using System.Diagnostics.Metrics;

namespace Monitoring.Platform.Core.Telemetry;

/// <summary>A counter with one tag, or none. It keeps its own totals, so an exporter sees every series whenever it starts.</summary>
internal sealed class TaggedCounter
{
    private const string Untagged = "";

    private readonly ConcurrentDictionary<string, long> totals;
    private readonly string? tag;

    /// <param name="values">The tag's values, each of which starts at 0.</param>
    public TaggedCounter(IMeterFactory meters, string name, string unit, string description, string? tag = null, params string[] values)
    {
        this.tag = tag;
        totals = new((tag is null ? [Untagged] : values).ToDictionary(value => value, _ => 0L));
        meters.Create(PlatformTelemetry.Name).CreateObservableCounter(name, () => totals.Select(Measure), unit, description);
    }

    public void Add(long count) => Add(Untagged, count);

    public void Add(string value, long count = 1) => totals.AddOrUpdate(value, count, (_, total) => total + count);

    private Measurement<long> Measure(KeyValuePair<string, long> total) =>
        tag is null ? new(total.Value) : new(total.Value, new KeyValuePair<string, object?>(tag, total.Key));
}
