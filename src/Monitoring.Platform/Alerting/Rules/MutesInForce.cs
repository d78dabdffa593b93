using Marten;
using Monitoring.Analysis.Cohorts;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Alerting.Rules;

/// <summary>Says which alerts are muted at one instant. A mute's sector is matched with the sector that an enterprise has then.</summary>
internal sealed class MutesInForce(List<Mute> mutes, Dictionary<string, string> sectorByEnterprise)
{
    public IEnumerable<DateTimeOffset> Ends => mutes.Select(mute => mute.Until);

    /// <param name="alerts">The only alerts that will be asked about. Null for any, which may read every enterprise.</param>
    public static async Task<MutesInForce> LoadAsync(
        IQuerySession session, AlertSettings alertSettings, IEnumerable<Alert>? alerts, DateTimeOffset now, CancellationToken cancellation)
    {
        var mutes = alertSettings.Mutes.Where(mute => mute.IsInForce(now)).ToList();
        if (mutes.TrueForAll(mute => mute.Cohort is null))
            return new(mutes, []);

        var codes = alerts?.Select(alert => alert.Enterprise).OfType<string>().Distinct().ToArray();
        var enterprises = await EnterpriseRows.FindAsync(session, new(codes), cancellation);
        return new(mutes, enterprises.ToDictionary(enterprise => enterprise.Code, enterprise => enterprise.Sector ?? Sectors.None));
    }

    public bool Covers(Alert alert) => Find(alert) is not null;

    /// <summary>The first mute that covers the alert, if any does.</summary>
    public Mute? Find(Alert alert)
    {
        var sector = alert.Enterprise is null ? null : sectorByEnterprise.GetValueOrDefault(alert.Enterprise);
        return mutes.Find(mute => mute.Matches(alert, sector));
    }
}
