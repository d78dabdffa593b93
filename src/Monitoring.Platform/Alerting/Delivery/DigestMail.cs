using System.Globalization;
using System.Net;
using System.Text;
using MimeKit;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Alerting.Delivery;

/// <summary>Writes a digest as plain text and as HTML. Everything that a user typed passes through the encoder.</summary>
internal sealed class DigestMail(Tenant tenant, Subscription subscription, IReadOnlyList<DigestEntry> entries, DeliverySettings settings)
{
    /// <summary>Mail readers cut long messages. The rest is counted, and a link away.</summary>
    private const int Shown = 50;

    private readonly StringBuilder text = new();
    private readonly StringBuilder html = new();

    public MimeMessage Compose(Outgoing message, MailboxAddress from)
    {
        var unsubscribe = $"{settings.PublicUrl}{Unsubscribe.PathOf(subscription)}";
        Write("h2", Subject());
        if (entries.Count == 0)
            Write("p", "This is a test. Alerts will come to this address in the same way.");
        Section("Raised", [.. entries.Where(entry => !entry.Resolved)]);
        Section("Resolved", [.. entries.Where(entry => entry.Resolved)]);
        Link("All alerts", settings.LinkTo(tenant.Id, null));
        Link("Unsubscribe", unsubscribe);

        var page = $"""<!DOCTYPE html><html lang="en"><body style="font: 15px/1.45 sans-serif; max-width: 44em">{html}</body></html>""";
        var mail = new MimeMessage
        {
            Subject = Subject(),
            Date = message.CreatedAt,

            // The same on every retry, so that a mailbox can drop a repeat.
            MessageId = $"{message.Id:N}@{from.Domain}",
            Body = new BodyBuilder { TextBody = text.ToString(), HtmlBody = page }.ToMessageBody(),
        };
        mail.From.Add(from);
        mail.To.Add(new MailboxAddress(null, subscription.Target));
        mail.Headers.Add("Auto-Submitted", "auto-generated");
        mail.Headers.Add("List-Unsubscribe", $"<{unsubscribe}>");
        mail.Headers.Add("List-Unsubscribe-Post", "List-Unsubscribe=One-Click");
        return mail;
    }

    private string Subject()
    {
        var resolved = entries.Count(entry => entry.Resolved);
        var news = (entries, entries.Count - resolved) switch
        {
            ([], _) => "Test message",
            ([var only], _) => $"{(only.Resolved ? "Resolved, " : "")}{only.RuleName}: {only.Who}",
            (_, 0) => $"{resolved} alerts resolved",
            (_, var raised) => $"{raised} {(raised == 1 ? "alert" : "alerts")} raised{(resolved > 0 ? $", {resolved} resolved" : "")}",
        };
        return Labels.Tidy($"[{tenant.Name}] {news}")!;
    }

    private void Section(string title, List<DigestEntry> section)
    {
        if (section.Count == 0)
            return;
        Write("h3", $"{title}: {string.Join(", ", section.CountBy(entry => entry.RuleName).Select(rule => $"{rule.Key} ({rule.Value})"))}");
        foreach (var entry in section.OrderByDescending(entry => entry.Severity).ThenBy(entry => entry.Who, StringComparer.Ordinal)
            .Take(Shown))
        {
            var link = settings.LinkTo(tenant.Id, entry.Enterprise);
            var label = string.Create(
                CultureInfo.InvariantCulture, $"{entry.RuleName} ({entry.Severity.Word()}), {entry.At:yyyy-MM-dd HH:mm} UTC");
            var story = entry.Story + Sequel(entry);
            text.Append(CultureInfo.InvariantCulture, $"{entry.Who} - {label}\n{story}\n{link}\n\n");
            html.Append("<p><b>").Append(Anchor(entry.Who, link)).Append("</b> – ").Append(WebUtility.HtmlEncode(label))
                .Append("<br>").Append(WebUtility.HtmlEncode(story)).Append("</p>");
        }

        if (section.Count > Shown)
            Write("p", $"… and {section.Count - Shown} more.");
    }

    /// <summary>A digest can hold both ends of a story, and neither may pass for the latest word.</summary>
    private string Sequel(DigestEntry entry)
    {
        bool IsResolved(Guid alert) => entries.Any(other => other.Resolved && other.Alert == alert);
        if (!entry.Resolved)
            return IsResolved(entry.Alert) ? " It has since been resolved." : "";
        return entries.Any(other => (other.RuleName, other.Who) == (entry.RuleName, entry.Who) && !IsResolved(other.Alert))
            ? " It has since been raised again."
            : "";
    }

    private void Write(string element, string words)
    {
        text.Append(words).Append("\n\n");
        html.Append(CultureInfo.InvariantCulture, $"<{element}>{WebUtility.HtmlEncode(words)}</{element}>");
    }

    private void Link(string words, string url)
    {
        text.Append(CultureInfo.InvariantCulture, $"{words}: {url}\n");
        html.Append(CultureInfo.InvariantCulture, $"<p>{Anchor(words, url)}</p>");
    }

    private static string Anchor(string words, string url) =>
        $"""<a href="{WebUtility.HtmlEncode(url)}">{WebUtility.HtmlEncode(words)}</a>""";
}
