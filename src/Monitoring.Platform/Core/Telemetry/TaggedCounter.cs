using System.Diagnostics.Metrics;

namespace Monitoring.Platform.Core.Telemetry;

/// <summary>A counter with one tag. Each series starts at 0, or a Prometheus rule on its increase would miss the first count.</summary>
internal sealed class TaggedCounter
{
    private readonly Counter<long> counter;
    private readonly string tag;

    public TaggedCounter(IMeterFactory meters, string name, string unit, string description, string tag, params string[] values)
    {
        counter = meters.Create(PlatformTelemetry.Name).CreateCounter<long>(name, unit, description);
        this.tag = tag;
        foreach (var value in values)
            Add(value, 0);
    }

    public void Add(string value, long count = 1) => counter.Add(count, new KeyValuePair<string, object?>(tag, value));
}
