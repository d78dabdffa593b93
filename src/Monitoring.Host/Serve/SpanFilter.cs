using System.Diagnostics;
using Monitoring.Platform.Core.Telemetry;
using OpenTelemetry;

namespace Monitoring.Host.Serve;

/// <summary>Keeps secrets and idle polling out of exported traces.</summary>
internal sealed class SpanFilter : BaseProcessor<Activity>
{
    public override void OnEnd(Activity data)
    {
        // Unsubscribe and invitation links carry their token in the path. The route says enough.
        if (data.Kind == ActivityKind.Server)
            data.SetTag("url.path", data.GetTagItem("http.route")).SetTag("url.query", null);
        else if (data.ParentSpanId == default && data.Source.Name != PlatformTelemetry.Name && data.Status != ActivityStatusCode.Error)
            data.ActivityTraceFlags &= ~ActivityTraceFlags.Recorded;
    }
}
