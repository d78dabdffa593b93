using System.Net.Sockets;
using MailKit;
using MailKit.Net.Smtp;
using MailKit.Security;
using MimeKit;
using Monitoring.Analysis.Messages;
using Monitoring.Platform.Alerting.Delivery;

namespace Monitoring.Platform.Alerting.Channels.Email;

/// <summary>Hands one e-mail to the SMTP server.</summary>
internal static class EmailSender
{
    private static readonly TimeSpan SendTimeout = TimeSpan.FromSeconds(30);

    public static async Task<SendResult> SendAsync(MimeMessage mail, SmtpSettings smtp, CancellationToken cancellation)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(SendTimeout);
        using var client = new SmtpClient();
        try
        {
            await client.ConnectAsync(smtp.Host, smtp.Port, smtp.Security, timeout.Token);
            if (smtp.Username is not null)
                await client.AuthenticateAsync(smtp.Username, smtp.Password ?? "", timeout.Token);
            await client.SendAsync(mail, timeout.Token);
        }
        catch (SmtpCommandException error) when (IsRecipientRefusedForGood(error))
        {
            var detail = UserMessage.Of("smtp-address-refused", $"The mail server refused the address: {error.Message}");
            return new(SendOutcome.Refused, detail);
        }
        catch (Exception error) when (IsServerOrNetworkError(error))
        {
            var firstLine = error.Message.Split('\n')[0];
            return new(SendOutcome.TryAgain, UserMessage.Of("smtp-not-accepted", $"The mail server did not take it: {firstLine}"));
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            var detail = UserMessage.Of("smtp-timed-out", $"The mail server did not answer within {SendTimeout.TotalSeconds} s.");
            return new(SendOutcome.TryAgain, detail);
        }

        // The server has accepted the message, so an error while disconnecting must not cause it to be sent again.
        await client.DisconnectAsync(quit: true, timeout.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return new(SendOutcome.Delivered, UserMessage.Of("smtp-accepted", "The mail server took it."));
    }

    private static bool IsRecipientRefusedForGood(SmtpCommandException error) =>
        error is { ErrorCode: SmtpErrorCode.RecipientNotAccepted, StatusCode: >= SmtpStatusCode.MailboxUnavailable };

    private static bool IsServerOrNetworkError(Exception error) =>
        error is CommandException or ProtocolException or IOException or SocketException or AuthenticationException
            or SslHandshakeException or NotSupportedException or ServiceNotAuthenticatedException;
}
