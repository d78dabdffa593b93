using MailKit.Security;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.Extensions.Configuration;
using MimeKit;
using Monitoring.Platform.Core.Configuration;

namespace Monitoring.Platform.Alerting.Delivery;

internal sealed record SmtpSettings(
    string Host, int Port, SecureSocketOptions Security, string? Username, string? Password, MailboxAddress From);

/// <summary>The settings under <c>Monitoring:</c> that messages depend on.</summary>
public sealed class DeliverySettings
{
    public const string EmailIsOff = "E-mail is off: no SMTP server is set (Monitoring__Smtp__Host).";

    private readonly IServer server;
    private readonly string? publicUrl;

    /// <exception cref="SettingException">One of them is wrong.</exception>
    public DeliverySettings(IConfiguration configuration, IServer server)
    {
        var settings = new Settings(configuration);
        this.server = server;
        publicUrl = settings.Text("PublicUrl")?.TrimEnd('/');
        if (publicUrl is not null && !(Uri.TryCreate(publicUrl, UriKind.Absolute, out var url) && url.Scheme is "http" or "https"))
            throw new SettingException("PublicUrl", "an address such as https://monitoring.example.org");
        AllowPrivateAddresses = settings.Flag("Webhooks:AllowPrivateAddresses", false);
        if (settings.Text("Smtp:Host") is not { } host)
            return;

        var (security, usualPort) = settings.Text("Smtp:Security")?.ToLowerInvariant() switch
        {
            null or "starttls" => (SecureSocketOptions.StartTls, 587),
            "tls" => (SecureSocketOptions.SslOnConnect, 465),
            "none" => (SecureSocketOptions.None, 25),
            _ => throw new SettingException("Smtp:Security", "starttls, tls or none"),
        };
        Smtp = new(
            host, settings.Number("Smtp:Port", usualPort, 1, ushort.MaxValue), security, settings.Text("Smtp:Username"),
            settings.Text("Smtp:Password"),
            MailboxAddress.TryParse(settings.Text("Smtp:From") ?? "", out var from) && from.Domain.Length > 0
                ? from
                : throw new SettingException("Smtp:From", "the sender's address, such as alerts@example.org"));
    }

    public bool EmailIsOn => Smtp is not null;

    /// <summary>What links in messages start with.</summary>
    public string PublicUrl =>
        publicUrl ?? server.Features.Get<IServerAddressesFeature>()?.Addresses.FirstOrDefault() ?? "http://localhost";

    internal bool AllowPrivateAddresses { get; }

    internal SmtpSettings? Smtp { get; }

    internal string LinkTo(string tenant, string? enterprise) =>
        $"{PublicUrl}/{(enterprise is null ? "alerts" : $"enterprises/{Uri.EscapeDataString(enterprise)}")}?tenant={tenant}";
}
