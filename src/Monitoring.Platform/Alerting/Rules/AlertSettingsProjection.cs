using JasperFx.Events;
using Marten.Events.Aggregation;

namespace Monitoring.Platform.Alerting.Rules;

/// <summary>Lets Marten fold a tenant's <see cref="AlertSettings"/> from its stream at each read. Nothing is stored.</summary>
internal sealed class AlertSettingsProjection : SingleStreamProjection<AlertSettings, string>
{
    public override AlertSettings Evolve(AlertSettings? snapshot, string id, IEvent e) =>
        (snapshot ?? AlertSettings.Initial).After(e.Data);
}
