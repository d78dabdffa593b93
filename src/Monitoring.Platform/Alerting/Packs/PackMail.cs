using System.Net.Mime;
using System.Text.Json;
using Monitoring.Analysis;
using Monitoring.Platform.Alerting.Channels.Email;
using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Alerting.Packs;

/// <summary>
/// A finished e-mail with a board pack, in its reader's language. It is the stored payload of a delivery, so every attempt sends the
/// same file.
/// </summary>
/// <param name="AsOf">The instant of the pack's figures.</param>
/// <param name="Subject">Without the tenant's name.</param>
/// <param name="Unsubscribe">The words of the link that stops such e-mail.</param>
public sealed record PackMail(
    string Group, Quarter Period, PackLanguage Language, DateTimeOffset AsOf, string Subject, IReadOnlyList<string> Paragraphs,
    string Unsubscribe, string FileName, byte[] Pdf)
{
    internal static PackMail In(OutgoingMessage message) => JsonSerializer.Deserialize<PackMail>(message.Payload, PublicJson.Options)!;

    internal MailWriter Write(Tenant tenant)
    {
        var mail = new MailWriter(tenant, Subject) { Language = Language.Word(), UnsubscribeLabel = Unsubscribe };
        foreach (var paragraph in Paragraphs)
            mail.WriteParagraph(paragraph);
        mail.Attach(FileName, MediaTypeNames.Application.Pdf, Pdf);
        return mail;
    }
}

/// <summary>Makes the packs that this module mails. Reports implements it.</summary>
internal interface IPackSource
{
    /// <summary>Null if the tenant has that group.</summary>
    Task<Failure?> CheckGroupAsync(string tenant, string group, CancellationToken cancellation);

    /// <param name="asOf">Null for the figures as they are now.</param>
    Task<Answer<PackMail>> ComposeAsync(
        string tenant, string group, Quarter period, PackLanguage language, AsOf? asOf, CancellationToken cancellation);
}
