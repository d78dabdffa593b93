using System.Net.Sockets;
using System.Text.Json;
using MailKit;
using MailKit.Net.Smtp;
using MailKit.Security;
using Monitoring.Analysis;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Alerting.Delivery;

internal sealed class EmailSender(DeliverySettings settings)
{
    private static readonly TimeSpan SendTimeout = TimeSpan.FromSeconds(30);

    public async Task<SendResult> SendAsync(
        Subscription subscription, Outgoing message, Caller owner, Tenant tenant, CancellationToken cancellation)
    {
        if (settings.Smtp is not { } smtp)
            return new(Sent.Refused, DeliverySettings.EmailIsOff);
        var entries = JsonSerializer.Deserialize<Digest>(message.Payload, PublicJson.Options)!.Entries;
        var visible = entries.Where(entry => Alert.IsVisible(entry.Enterprise, owner)).ToList();
        if (visible.Count == 0 && entries.Count > 0)
            return new(Sent.Withheld, "The subscription's owner may no longer see this.");

        using var mail = new DigestMail(tenant, subscription, visible, settings).Compose(message, smtp.From);
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(SendTimeout);
        using var client = new SmtpClient();
        try
        {
            await client.ConnectAsync(smtp.Host, smtp.Port, smtp.Security, limit.Token);
            if (smtp.Username is not null)
                await client.AuthenticateAsync(smtp.Username, smtp.Password ?? "", limit.Token);
            await client.SendAsync(mail, limit.Token);
        }
        catch (SmtpCommandException error)
            when (error is { ErrorCode: SmtpErrorCode.RecipientNotAccepted, StatusCode: >= SmtpStatusCode.MailboxUnavailable })
        {
            return new(Sent.Refused, $"The mail server refused the address: {error.Message}");
        }
        catch (Exception error)
            when (error is CommandException or ProtocolException or IOException or SocketException or AuthenticationException
            or SslHandshakeException or NotSupportedException or ServiceNotAuthenticatedException)
        {
            return new(Sent.TryAgain, $"The mail server did not take it: {error.Message.Split('\n')[0]}");
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return new(Sent.TryAgain, $"The mail server did not answer within {SendTimeout.TotalSeconds} s.");
        }

        // The message is taken, so nothing that goes wrong in parting may have it sent again.
        await client.DisconnectAsync(quit: true, limit.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return new(Sent.Delivered, "The mail server took it.");
    }
}
