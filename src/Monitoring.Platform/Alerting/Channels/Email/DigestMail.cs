using System.Globalization;
using System.Net;
using System.Text;
using MimeKit;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Alerting.Channels.Email;

/// <summary>Writes a digest as plain text and as HTML. Everything that a user typed is HTML-encoded.</summary>
internal sealed class DigestMail(Tenant tenant, Subscription subscription, IReadOnlyList<DigestEntry> entries, SiteLinks links)
{
    /// <summary>Mail readers cut long messages short, so further entries are only counted.</summary>
    private const int MaxEntriesPerSection = 50;

    private readonly StringBuilder text = new();
    private readonly StringBuilder html = new();

    public MimeMessage Compose(OutgoingMessage message, MailboxAddress from)
    {
        var subject = Subject();
        var unsubscribeUrl = $"{links.PublicUrl}{Unsubscribe.PathOf(subscription)}";
        var mail = new MimeMessage
        {
            Subject = subject,
            Date = message.CreatedAt,

            // The id is the same on every retry, so that a mailbox can drop a repeat.
            MessageId = $"{message.Id:N}@{from.Domain}",
            Body = Body(subject, unsubscribeUrl),
        };
        mail.From.Add(from);
        mail.To.Add(new MailboxAddress(null, subscription.Target));
        mail.Headers.Add("Auto-Submitted", "auto-generated");
        mail.Headers.Add("List-Unsubscribe", $"<{unsubscribeUrl}>");
        mail.Headers.Add("List-Unsubscribe-Post", "List-Unsubscribe=One-Click");
        return mail;
    }

    private static string Anchor(string words, string url) =>
        $"""<a href="{WebUtility.HtmlEncode(url)}">{WebUtility.HtmlEncode(words)}</a>""";

    private static string TitleOf(AlertChange change) => change switch
    {
        AlertChange.Raised => "Raised",
        AlertChange.Worsened => "Much worse",
        _ => "Resolved",
    };

    private string Subject() => Labels.Tidy($"[{tenant.Name}] {Summary()}")!;

    private string Summary()
    {
        if (entries is [])
            return "Test message";
        if (entries is [var only])
        {
            var prefix = only.Change == AlertChange.Raised ? "" : $"{TitleOf(only.Change)}, ";
            return $"{prefix}{only.RuleName}: {only.Subject}";
        }

        // Only the first count says what is counted, as in "2 alerts raised, 1 resolved".
        var counts = new List<string>();
        foreach (var (change, count) in entries.CountBy(entry => entry.Change).OrderBy(counted => counted.Key))
        {
            var noun = count == 1 ? "alert " : "alerts ";
            counts.Add($"{count} {(counts.Count == 0 ? noun : "")}{TitleOf(change).ToLowerInvariant()}");
        }

        return string.Join(", ", counts);
    }

    private MimeEntity Body(string heading, string unsubscribeUrl)
    {
        WriteBlock("h2", heading);
        if (entries.Count == 0)
            WriteBlock("p", "This is a test. Alerts will come to this address in the same way.");
        foreach (var section in entries.GroupBy(entry => entry.Change).OrderBy(section => section.Key))
            WriteSection(TitleOf(section.Key), [.. section]);
        WriteLink("All alerts", links.LinkTo(tenant.Id, null));
        WriteLink("Unsubscribe", unsubscribeUrl);

        var page = $"""<!DOCTYPE html><html lang="en"><body style="font: 15px/1.45 sans-serif; max-width: 44em">{html}</body></html>""";
        return new BodyBuilder { TextBody = text.ToString(), HtmlBody = page }.ToMessageBody();
    }

    private void WriteSection(string title, List<DigestEntry> section)
    {
        var countsByRule = section.CountBy(entry => entry.RuleName).Select(rule => $"{rule.Key} ({rule.Value})");
        WriteBlock("h3", $"{title}: {string.Join(", ", countsByRule)}");

        var mostSevereFirst = section
            .OrderByDescending(entry => entry.Severity)
            .ThenBy(entry => entry.Subject, StringComparer.Ordinal);
        foreach (var entry in mostSevereFirst.Take(MaxEntriesPerSection))
            WriteEntry(entry);

        if (section.Count > MaxEntriesPerSection)
            WriteBlock("p", $"… and {section.Count - MaxEntriesPerSection} more.");
    }

    private void WriteEntry(DigestEntry entry)
    {
        var alertLink = links.LinkToAlert(tenant.Id, entry.Alert);
        var time = entry.At.UtcDateTime.ToString("d MMM yyyy, HH:mm", CultureInfo.InvariantCulture);
        var label = $"{entry.RuleName} ({entry.Severity.Word()}), {time} UTC";
        var description = entry.Description + LaterChange(entry);

        text.Append(CultureInfo.InvariantCulture, $"{entry.Subject} - {label}\n{description}\nThe alert: {alertLink}\n");
        html.Append("<p><b>").Append(Anchor(entry.Subject, alertLink)).Append("</b> – ").Append(WebUtility.HtmlEncode(label));
        html.Append("<br>").Append(WebUtility.HtmlEncode(description));
        if (entry.Enterprise is not null)
        {
            var enterpriseLink = links.LinkTo(tenant.Id, entry.Enterprise);
            text.Append(CultureInfo.InvariantCulture, $"The enterprise: {enterpriseLink}\n");
            html.Append(' ').Append(Anchor("Open the enterprise", enterpriseLink));
        }

        text.Append('\n');
        html.Append("</p>");
    }

    /// <summary>One digest can hold both a raising and a resolution. The earlier entry must say that it is out of date.</summary>
    private string LaterChange(DigestEntry entry)
    {
        if (!entry.Resolved)
            return HasResolution(entry.Alert) ? " It has since been resolved." : "";

        var isOpenAgain = entries.Any(
            other => other.RuleName == entry.RuleName && other.Subject == entry.Subject && !HasResolution(other.Alert));
        return isOpenAgain ? " It has since been raised again." : "";
    }

    private bool HasResolution(Guid alert) => entries.Any(entry => entry.Resolved && entry.Alert == alert);

    private void WriteBlock(string element, string words)
    {
        text.Append(words).Append("\n\n");
        html.Append(CultureInfo.InvariantCulture, $"<{element}>{WebUtility.HtmlEncode(words)}</{element}>");
    }

    private void WriteLink(string words, string url)
    {
        text.Append(CultureInfo.InvariantCulture, $"{words}: {url}\n");
        html.Append(CultureInfo.InvariantCulture, $"<p>{Anchor(words, url)}</p>");
    }
}
