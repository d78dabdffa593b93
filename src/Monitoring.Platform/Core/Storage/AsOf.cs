using System.Globalization;
using JasperFx.Events;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Core.Storage;

/// <summary>A point in a tenant's history, as <c>as_of</c> names it. What was recorded at that very time is included.</summary>
[SchemaName("Instant")]
public readonly record struct AsOf(DateTimeOffset Time)
{
    private static readonly string[] Formats = ["yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd'T'HH:mmK"];

    /// <summary>If set, the last event to count, whatever its time: events that commit together may share one.</summary>
    internal long? Sequence { get; private init; }

    internal static AsOf Latest { get; } = new(DateTimeOffset.MaxValue);

    public static implicit operator AsOf(DateTimeOffset time) => new(time);

    /// <summary>ISO 8601, in UTC unless it says otherwise. A date alone is the end of that day.</summary>
    public static bool TryParse(string? text, out AsOf instant)
    {
        if (DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day))
        {
            instant = new(new(day, TimeOnly.MaxValue, TimeSpan.Zero));
            return true;
        }

        // A query string turns the plus of an offset into a space.
        var iso = text is { Length: > 11 } ? $"{text[..10]}{(text[10] == ' ' ? 'T' : text[10])}{text[11..].Replace(' ', '+')}" : text;
        var isTime = DateTimeOffset.TryParseExact(iso, Formats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time);
        instant = new(time);
        return isTime;
    }

    public override string ToString() => Time.UtcDateTime.ToString("O", CultureInfo.InvariantCulture);

    /// <summary>The event's time, cut to the microsecond as PostgreSQL stores it, so that asking for this time finds the event.</summary>
    internal static AsOf Of(IEvent recorded) =>
        new(recorded.Timestamp.ToUniversalTime().AddTicks(-(recorded.Timestamp.Ticks % TimeSpan.TicksPerMicrosecond)));

    internal static AsOf After(long sequence) => Latest with { Sequence = sequence };

    internal bool Includes(IEvent recorded) => Includes(recorded.Sequence, recorded.Timestamp);

    internal bool Includes(long sequence, DateTimeOffset time) => sequence <= (Sequence ?? long.MaxValue) && time <= Time;

    /// <summary>The stream up to its last event that counts. Filtering each event would leave a gap if the clock had stepped back.</summary>
    internal IEnumerable<IEvent> Known(IEnumerable<IEvent> stream)
    {
        var events = stream.ToList();
        return events.Take(events.FindLastIndex(Includes) + 1);
    }
}
