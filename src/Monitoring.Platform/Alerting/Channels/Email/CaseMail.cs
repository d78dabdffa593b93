using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Alerting.Channels.Email;

/// <summary>Words an e-mail about cases. It describes those with the most money at risk, and counts the rest.</summary>
internal static class CaseMail
{
    public static MailWriter Write(CaseDigest digest, Tenant tenant, Subscription subscription, SiteLinks links)
    {
        var isOwn = subscription.About == Interest.OwnCases;
        var mail = new MailWriter(tenant, Summary(digest, isOwn));
        foreach (var entry in digest.Leading)
        {
            mail.WriteSubject(entry.Subject, links.LinkToCase(tenant.Id, entry.Case), entry.Grade, entry.MoneyAtRisk, entry.MembersLeftOut);
            mail.WriteParagraph(string.Join('\n', [.. entry.Lines, entry.Standing]));
        }

        if (digest.Count > digest.Leading.Count)
            mail.WriteParagraph($"… and {digest.Count - digest.Leading.Count} more, with less money at risk or an unknown amount.");
        mail.WriteLink(isOwn ? "Your cases" : "All cases", links.LinkToCases(tenant.Id, onlyMine: isOwn));
        return mail;
    }

    /// <summary>Such as "12 of your cases: 10 assigned, 2 overdue".</summary>
    private static string Summary(CaseDigest digest, bool isOwn)
    {
        var what = isOwn ? $"{digest.Count} of your cases" : $"{digest.Count} cases";
        if (digest is { Count: 1, Leading: [var only] })
            what = $"{(isOwn ? "Your case" : "The case")} of {only.Subject}";

        var counts = digest.Counts.Select(counted => digest.Count == 1 ? counted.Kind : $"{counted.Cases} {counted.Kind}");
        return digest.Counts.Count == 0 ? what : $"{what}: {string.Join(", ", counts)}";
    }
}
