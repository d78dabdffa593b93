using Monitoring.Platform.Alerting.Alerts;

namespace Monitoring.Platform.Alerting.Delivery;

/// <summary>The values of a message's <c>type</c>. They are stored, and receivers depend on them.</summary>
internal static class MessageTypes
{
    public const string Raised = "alert.raised";
    public const string Worsened = "alert.worsened";
    public const string Resolved = "alert.resolved";
    public const string Digest = "digest";
    public const string Cases = "cases.changed";

    public const string CaseDigest = "cases.digest";

    public const string Pack = "pack";
    public const string Test = "test";

    public static string Of(AlertChange change) => change switch
    {
        AlertChange.Raised => Raised,
        AlertChange.Worsened => Worsened,
        _ => Resolved,
    };
}
