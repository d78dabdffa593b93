using System.Globalization;
using System.Net;
using System.Text;
using MimeKit;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Alerting.Channels.Email;

/// <summary>Writes one e-mail as plain text and as HTML. Everything that it is given is HTML-encoded.</summary>
internal sealed class MailWriter
{
    private readonly StringBuilder text = new();
    private readonly StringBuilder html = new();
    private readonly BodyBuilder body = new();
    private readonly Tenant tenant;
    private readonly string subject;

    /// <param name="summary">The subject line, without the tenant's name.</param>
    public MailWriter(Tenant tenant, string summary)
    {
        this.tenant = tenant;
        subject = Labels.Tidy($"[{tenant.Name}] {summary}")!;
        WriteBlock("h2", subject);
    }

    /// <summary>The two-letter code of the language that it is written in.</summary>
    public string Language { get; init; } = "en";

    /// <summary>The words of the unsubscribe link, in that language.</summary>
    public string UnsubscribeLabel { get; init; } = "Unsubscribe";

    /// <summary>Writes the heading of one enterprise or cohort.</summary>
    /// <param name="url">Where its name leads.</param>
    /// <param name="leftOut">How many members a sum of money at risk leaves out.</param>
    /// <param name="showsMoney">False if the reader may not know the money at risk.</param>
    public void WriteSubject(string name, string url, string? grade, double? moneyAtRisk, int leftOut, bool showsMoney = true)
    {
        var money = moneyAtRisk is { } known ? $"{AmountWording.Short(known, tenant.Currency)} at risk" : "money at risk unknown";
        if (moneyAtRisk is not null && leftOut > 0)
            money += $" (members left out, for want of a rating or an exchange rate: {leftOut})";
        string?[] facts = [showsMoney ? money : null, grade is null ? null : $"rating {grade}"];
        var verdict = string.Join(", ", facts.OfType<string>());
        var tail = verdict.Length == 0 ? "" : $": {verdict}";

        text.Append(CultureInfo.InvariantCulture, $"{name}{tail}\n{url}\n\n");
        html.Append(CultureInfo.InvariantCulture, $"<h3>{Anchor(name, url)}{WebUtility.HtmlEncode(tail)}</h3>");
    }

    /// <summary>Writes a paragraph that starts with a label, which is a link.</summary>
    public void WriteItem(string label, string url, string words)
    {
        text.Append(CultureInfo.InvariantCulture, $"{label}\n{words}\n{url}\n\n");
        html.Append(CultureInfo.InvariantCulture, $"<p>{Anchor(label, url)}<br>{WebUtility.HtmlEncode(words)}</p>");
    }

    public void WriteParagraph(string words) => WriteBlock("p", words);

    public void WriteLink(string words, string url)
    {
        text.Append(CultureInfo.InvariantCulture, $"{words}: {url}\n");
        html.Append(CultureInfo.InvariantCulture, $"<p>{Anchor(words, url)}</p>");
    }

    public void Attach(string fileName, string contentType, byte[] content) =>
        body.Attachments.Add(fileName, content, ContentType.Parse(contentType));

    /// <summary>Adds the unsubscribe link and the headers.</summary>
    public MimeMessage Finish(OutgoingMessage message, Subscription subscription, MailboxAddress from, SiteLinks links)
    {
        var unsubscribeUrl = $"{links.PublicUrl}{Unsubscribe.PathOf(subscription)}";
        WriteLink(UnsubscribeLabel, unsubscribeUrl);

        var mail = Finish(message.Id, message.CreatedAt, from, subscription.Target);
        mail.Headers.Add("List-Unsubscribe", $"<{unsubscribeUrl}>");
        mail.Headers.Add("List-Unsubscribe-Post", "List-Unsubscribe=One-Click");
        return mail;
    }

    /// <summary>Adds the headers, for an e-mail that belongs to no subscription.</summary>
    public MimeMessage Finish(Guid id, DateTimeOffset date, MailboxAddress from, string to)
    {
        body.TextBody = text.ToString();
        body.HtmlBody =
            $"""<!DOCTYPE html><html lang="{Language}"><body style="font: 15px/1.45 sans-serif; max-width: 44em">{html}</body></html>""";
        var mail = new MimeMessage
        {
            Subject = subject,
            Date = date,

            // The id is the same on every retry, so that a mailbox can drop a repeat.
            MessageId = $"{id:N}@{from.Domain}",
            Body = body.ToMessageBody(),
        };
        mail.From.Add(from);
        mail.To.Add(new MailboxAddress(null, to));
        mail.Headers.Add("Auto-Submitted", "auto-generated");
        return mail;
    }

    private static string Anchor(string words, string url) =>
        $"""<a href="{WebUtility.HtmlEncode(url)}">{WebUtility.HtmlEncode(words)}</a>""";

    private void WriteBlock(string element, string words)
    {
        var encoded = WebUtility.HtmlEncode(words).Replace("\n", "<br>", StringComparison.Ordinal);
        text.Append(words).Append("\n\n");
        html.Append(CultureInfo.InvariantCulture, $"<{element}>{encoded}</{element}>");
    }
}
