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
    private const int MaxReasonLength = 1_000;

    private static readonly TimeSpan SendTimeout = TimeSpan.FromSeconds(30);

    public static async Task<SendResult> SendAsync(MimeMessage mail, SmtpSettings smtp, CancellationToken cancellation)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(SendTimeout);
        using var client = new ConfiguredSmtpClient(smtp);
        try
        {
            await client.ConnectAsync(smtp.Host, smtp.Port, smtp.Security, timeout.Token);
            if (smtp.Username is not null)
                await client.AuthenticateAsync(smtp.Username, smtp.Password ?? "", timeout.Token);
            await client.SendAsync(mail, timeout.Token);
        }
        catch (SmtpCommandException error) when (IsRefusedForGood(error, SmtpErrorCode.RecipientNotAccepted))
        {
            var detail = UserMessage.Of("smtp-address-refused", $"The mail server refused the address: {ReasonOf(error)}");
            return new(SendOutcome.Refused, detail);
        }
        catch (SmtpCommandException error) when (IsRefusedForGood(error, SmtpErrorCode.MessageNotAccepted))
        {
            var detail = UserMessage.Of("smtp-message-refused", $"The mail server refused the message: {ReasonOf(error)}");
            return new(SendOutcome.Refused, detail);
        }
        catch (Exception error) when (IsServerOrNetworkError(error))
        {
            return new(SendOutcome.TryAgain, UserMessage.Of("smtp-not-accepted", $"The mail server did not take it: {ReasonOf(error)}"));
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

    /// <summary>
    /// A refusal of the sender or of its sign-in is never final, because the operator can mend that and the retries then succeed.
    /// </summary>
    private static bool IsRefusedForGood(SmtpCommandException error, SmtpErrorCode step) =>
        error.ErrorCode == step && error.StatusCode >= SmtpStatusCode.MailboxUnavailable;

    /// <summary>The whole error on one line. What is wrong with a certificate comes only after the first line.</summary>
    private static string ReasonOf(Exception error)
    {
        var lines = error.Message.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        var reason = string.Join(' ', lines);
        return reason.Length > MaxReasonLength ? $"{reason[..MaxReasonLength]}…" : reason;
    }

    private static bool IsServerOrNetworkError(Exception error) =>
        error is CommandException or ProtocolException or IOException or SocketException or AuthenticationException
            or SslHandshakeException or NotSupportedException or ServiceNotAuthenticatedException;
}
