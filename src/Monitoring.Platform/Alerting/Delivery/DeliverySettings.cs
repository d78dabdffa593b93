using MailKit.Security;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.Extensions.Options;
using MimeKit;

namespace Monitoring.Platform.Alerting.Delivery;

internal sealed record SmtpSettings(
    string Host, int Port, SecureSocketOptions Security, string? Username, string? Password, MailboxAddress From);

/// <summary>What deliveries need to know of this installation.</summary>
public sealed class DeliverySettings(
    IOptions<SiteOptions> site, IOptions<WebhookOptions> webhooks, IOptions<SmtpOptions> smtp, IServer server)
{
    public const string EmailIsOff = "E-mail is off: no SMTP server is set (Monitoring__Smtp__Host).";

    public bool EmailIsOn => Smtp is not null;

    /// <summary>What links in messages start with.</summary>
    public string PublicUrl => site.Value.PublicUrl?.TrimEnd('/') ?? ListeningAddress ?? "http://localhost";

    internal bool AllowPrivateAddresses => webhooks.Value.AllowPrivateAddresses;

    /// <summary>Null if e-mail is off.</summary>
    internal SmtpSettings? Smtp { get; } = smtp.Value.ToServer();

    private string? ListeningAddress => server.Features.Get<IServerAddressesFeature>()?.Addresses.FirstOrDefault();

    /// <summary>The enterprise's page, or the list of alerts if there is no enterprise.</summary>
    internal string LinkTo(string tenant, string? enterprise)
    {
        var page = enterprise is null ? "alerts" : $"enterprises/{Uri.EscapeDataString(enterprise)}";
        return $"{PublicUrl}/{page}?tenant={tenant}";
    }
}
