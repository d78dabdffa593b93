using System.Diagnostics;

namespace Monitoring.Platform.Core.Telemetry;

/// <summary>The name under which the platform's own metrics and traces are published.</summary>
public static class PlatformTelemetry
{
    public const string Name = "Monitoring";

    private const int MostLinks = 32;

    internal static ActivitySource Traces { get; } = new(Name);

    /// <summary>What events should store as their causation id: the span that appends them, if it is being recorded.</summary>
    internal static string? CurrentSpan => Activity.Current is { Recorded: true } span ? span.Id : null;

    /// <summary>A span for work that events set off later. It joins the trace of the last, and links to those of the others.</summary>
    /// <param name="causes">The events' causation ids, oldest first.</param>
    internal static Activity? Following(string name, string tenant, IEnumerable<string?> causes)
    {
        if (!Traces.HasListeners())
            return null;
        var spans = causes.Distinct().Select(id => ActivityContext.TryParse(id, null, isRemote: true, out var span) ? span : default)
            .Where(span => span != default).TakeLast(MostLinks).ToList();
        return Traces.StartActivity(
            name, ActivityKind.Internal, spans.LastOrDefault(), [new("tenant", tenant)],
            spans.SkipLast(1).Select(span => new ActivityLink(span)));
    }
}
