namespace Monitoring.Platform;

/// <summary>The name under which the platform's own metrics and traces are published.</summary>
public static class PlatformTelemetry
{
    public const string Name = "Monitoring";
}
