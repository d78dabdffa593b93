using System.Diagnostics;

namespace Monitoring.Platform;

/// <summary>The name under which the platform's own metrics and traces are published.</summary>
public static class PlatformTelemetry
{
    public const string Name = "Monitoring";

    internal static ActivitySource Traces { get; } = new(Name);
}
