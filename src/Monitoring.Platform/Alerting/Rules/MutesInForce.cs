using Marten;
using Monitoring.Analysis.Cohorts;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Alerting.Rules;

/// <summary>Says which alerts are muted at one instant. A mute's sector is matched with the sector that an enterprise has then.</summary>
/// <param name="ofCases">The mutes of cases. Each covers every alert of its subject, and has the id of its case.</param>
internal sealed class MutesInForce(List<Mute> mutes, Dictionary<string, string> sectorByEnterprise, Dictionary<CaseSubject, Mute> ofCases)
{
    /// <param name="alerts">The only alerts that will be asked about.</param>
    public static async Task<MutesInForce> LoadAsync(
        IQuerySession session, AlertSettings alertSettings, IEnumerable<Alert> alerts, DateTimeOffset now, CancellationToken cancellation)
    {
        var mutes = alertSettings.Mutes.Where(mute => mute.IsInForce(now)).ToList();
        var subjects = alerts.Select(alert => alert.Subject).Distinct();
        var mutedCases = await CaseRows.FindAsync(session, new(Subjects: subjects, MutedAt: now), cancellation);
        var ofCases = mutedCases.ToDictionary(muted => muted.Subject, MuteOf);
        if (mutes.TrueForAll(mute => mute.Cohort is null))
            return new(mutes, [], ofCases);

        var codes = alerts.Select(alert => alert.Enterprise).OfType<string>().Distinct().ToArray();
        var enterprises = await EnterpriseRows.FindAsync(session, new(codes), cancellation);
        var sectors = enterprises.ToDictionary(enterprise => enterprise.Code, enterprise => enterprise.Sector ?? Sectors.None);
        return new(mutes, sectors, ofCases);
    }

    /// <summary>When the first of the mutes that are in force ends. Null if there is none.</summary>
    public static async Task<DateTimeOffset?> NextEndAsync(
        IQuerySession session, AlertSettings alertSettings, DateTimeOffset now, CancellationToken cancellation)
    {
        var ofCases = await CaseRows.NextMuteEndAsync(session, now, cancellation);
        return alertSettings.Mutes.Where(mute => mute.IsInForce(now)).Select(mute => (DateTimeOffset?)mute.Until).Append(ofCases).Min();
    }

    public bool Covers(Alert alert) => Find(alert) is not null;

    /// <summary>The first mute that covers the alert, if any does.</summary>
    public Mute? Find(Alert alert)
    {
        var sector = alert.Enterprise is null ? null : sectorByEnterprise.GetValueOrDefault(alert.Enterprise);
        return mutes.Find(mute => mute.Matches(alert, sector)) ?? ofCases.GetValueOrDefault(alert.Subject);
    }

    /// <summary>Only its id and its end are used, to hold messages back.</summary>
    private static Mute MuteOf(Case muted) =>
        new(muted.Id, Rule: null, Enterprise: null, Cohort: null, Reason: "", muted.OpenedAt, muted.MutedUntil!.Value, muted.LastEdit.By);
}
