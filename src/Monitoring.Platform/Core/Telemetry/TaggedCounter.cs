using System.Diagnostics.Metrics;

namespace Monitoring.Platform.Core.Telemetry;

/// <summary>A counter with one tag, whose every series starts at 0: a rule on its increase would otherwise miss the first.</summary>
internal sealed class TaggedCounter
{
    private readonly Counter<long> counter;
    private readonly string tag;

    public TaggedCounter(IMeterFactory meters, string name, string unit, string description, string tag, params string[] values)
    {
        (counter, this.tag) = (meters.Create(PlatformTelemetry.Name).CreateCounter<long>(name, unit, description), tag);
        foreach (var value in values)
            Add(value, 0);
    }

    public void Add(string value, long count = 1) => counter.Add(count, new KeyValuePair<string, object?>(tag, value));
}
