using System.Buffers;
using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using MimeKit;
using Monitoring.Host.Database;
using SmtpServer;
using SmtpServer.Authentication;
using SmtpServer.Mail;
using SmtpServer.Protocol;
using SmtpServer.Storage;

namespace Monitoring.Service.Tests.Support;

/// <summary>
/// A real SMTP server on loopback. It has no mailbox called "nobody", and refuses the text of any message to one called "filtered".
/// </summary>
public sealed class MailServer : MessageStore, IMailboxFilter, IAsyncDisposable
{
    public const string Username = "monitoring";
    public const string Password = "a test's password";

    private readonly ConcurrentQueue<MimeMessage> received = new();
    private readonly CancellationTokenSource stopping = new();
    private readonly Task running;

    /// <param name="certificate">With one, the server takes mail only over TLS and after signing in.</param>
    /// <param name="implicitTls">Whether a connection starts in TLS, instead of asking for it with STARTTLS.</param>
    public MailServer(X509Certificate2? certificate = null, bool implicitTls = false)
    {
        var parts = new SmtpServer.ComponentModel.ServiceProvider();
        parts.Add((IMessageStore)this);
        parts.Add((IMailboxFilter)this);
        parts.Add(new DelegatingUserAuthenticator((string user, string password) => user == Username && password == Password));
        var endpoint = new EndpointDefinitionBuilder().Endpoint(new(IPAddress.Loopback, Port));
        if (certificate is not null)
            endpoint.Certificate(certificate).IsSecure(implicitTls).AuthenticationRequired();
        var options = new SmtpServerOptionsBuilder().ServerName("localhost").Endpoint(endpoint.Build()).Build();
        running = new SmtpServer.SmtpServer(options, parts).StartAsync(stopping.Token);
    }

    public int Port { get; } = Loopback.FreePort();

    /// <summary>While it is set, every message is refused for the time being.</summary>
    public bool IsBusy { get; set; }

    public MimeMessage[] To(string address) => [.. received.Where(mail => mail.To.Mailboxes.Any(mailbox => mailbox.Address == address))];

    public async Task<MimeMessage[]> WaitForAsync(string address, int count)
    {
        await Eventually.TrueAsync(() => Task.FromResult(To(address).Length >= count));
        return To(address);
    }

    public override async Task<SmtpResponse> SaveAsync(
        ISessionContext context, IMessageTransaction transaction, ReadOnlySequence<byte> buffer, CancellationToken cancellationToken)
    {
        if (IsBusy)
            return new(SmtpReplyCode.Aborted, "Try again later");
        if (transaction.To.Any(mailbox => mailbox.User == "filtered"))
            return new(SmtpReplyCode.MailboxUnavailable, "It looks like spam");

        using var bytes = new MemoryStream(buffer.ToArray());
        received.Enqueue(await MimeMessage.LoadAsync(bytes, cancellationToken));
        return SmtpResponse.Ok;
    }

    public Task<bool> CanAcceptFromAsync(ISessionContext context, IMailbox from, int size, CancellationToken cancellationToken) =>
        Task.FromResult(true);

    public Task<bool> CanDeliverToAsync(ISessionContext context, IMailbox to, IMailbox from, CancellationToken cancellationToken) =>
        Task.FromResult(to.User != "nobody");

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stopping.Dispose();
    }
}
