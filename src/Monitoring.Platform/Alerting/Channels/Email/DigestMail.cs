using System.Globalization;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Alerting.Channels.Email;

/// <summary>Words a digest of alerts. It describes those of the subjects with the most money at risk, and counts the rest.</summary>
internal sealed class DigestMail(Digest digest, Tenant tenant, SiteLinks links)
{
    /// <summary>Mail readers cut long messages short, so a subject's further alerts are only counted.</summary>
    private const int MaxEntriesPerSubject = 10;

    private IReadOnlyList<DigestEntry> Entries => digest.Entries;

    public MailWriter Write()
    {
        var mail = new MailWriter(tenant, Summary());
        if (Entries.Count == 0)
            mail.WriteParagraph("This is a test. Alerts will come to this address in the same way.");

        var subjects = digest.BySubject();
        foreach (var subject in subjects.Take(Digest.MaxLeading))
            WriteSubject(mail, subject);

        var rest = subjects.Skip(Digest.MaxLeading).ToList();
        if (rest.Count > 0)
            WriteCounts(mail, rest);

        mail.WriteLink("All alerts", links.LinkTo(tenant.Id, null));
        return mail;
    }

    private static string TitleOf(AlertChange change) => change switch
    {
        AlertChange.Raised => "Raised",
        AlertChange.Worsened => "Much worse",
        _ => "Resolved",
    };

    private static void WriteCounts(MailWriter mail, List<List<DigestEntry>> subjects)
    {
        var lines = new List<string> { $"… and {subjects.Count} more, with these alerts:" };
        foreach (var section in subjects.SelectMany(entries => entries).GroupBy(entry => entry.Change).OrderBy(section => section.Key))
        {
            var countsByRule = section.CountBy(entry => entry.RuleName).Select(rule => $"{rule.Key} ({rule.Value})");
            lines.Add($"{TitleOf(section.Key)}: {string.Join(", ", countsByRule)}");
        }
        mail.WriteParagraph(string.Join('\n', lines));
    }

    private string Summary()
    {
        if (Entries is [])
            return "Test message";
        if (Entries is [var only])
        {
            var prefix = only.Change == AlertChange.Raised ? "" : $"{TitleOf(only.Change)}, ";
            return $"{prefix}{only.RuleName}: {only.Subject}";
        }

        // Only the first count says what is counted, as in "2 alerts raised, 1 resolved".
        var counts = new List<string>();
        foreach (var (change, count) in Entries.CountBy(entry => entry.Change).OrderBy(counted => counted.Key))
        {
            var noun = count == 1 ? "alert " : "alerts ";
            counts.Add($"{count} {(counts.Count == 0 ? noun : "")}{TitleOf(change).ToLowerInvariant()}");
        }
        return string.Join(", ", counts);
    }

    private void WriteSubject(MailWriter mail, List<DigestEntry> entries)
    {
        var latest = entries[^1];
        var url = links.LinkTo(tenant.Id, latest.Enterprise, latest.Group, latest.Cell);
        mail.WriteSubject(latest.Subject, url, latest.Grade, latest.MoneyAtRisk, latest.MembersLeftOut, digest.ShowsMoney);

        var mostSevereFirst = entries.OrderBy(entry => entry.Change).ThenByDescending(entry => entry.Severity);
        foreach (var entry in mostSevereFirst.Take(MaxEntriesPerSubject))
        {
            var time = entry.At.UtcDateTime.ToString("d MMM yyyy, HH:mm", CultureInfo.InvariantCulture);
            var label = $"{TitleOf(entry.Change)}: {entry.RuleName} ({entry.Severity.Word()}), {time} UTC";
            mail.WriteItem(label, links.LinkToAlert(tenant.Id, entry.Alert), entry.Description + LaterChange(entry, entries));
        }

        if (entries.Count > MaxEntriesPerSubject)
            mail.WriteParagraph($"Further changes of its alerts: {entries.Count - MaxEntriesPerSubject}.");
    }

    /// <summary>One digest can hold both a raising and a resolution. The earlier entry must say that it is out of date.</summary>
    private static string LaterChange(DigestEntry entry, List<DigestEntry> ofSubject)
    {
        var resolved = ofSubject.Where(other => other.Resolved).Select(other => other.Alert).ToHashSet();
        if (!entry.Resolved)
            return resolved.Contains(entry.Alert) ? " It has since been resolved." : "";

        var isOpenAgain = ofSubject.Exists(
            other => other.RuleName == entry.RuleName && other.Covenant == entry.Covenant && !resolved.Contains(other.Alert));
        return isOpenAgain ? " It has since been raised again." : "";
    }
}
