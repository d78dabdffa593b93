using System.Buffers;
using System.Collections.Concurrent;
using System.Net;
using MimeKit;
using Monitoring.Host.Database;
using SmtpServer;
using SmtpServer.Mail;
using SmtpServer.Protocol;
using SmtpServer.Storage;

namespace Monitoring.Service.Tests.Support;

/// <summary>A real SMTP server on loopback. It has no mailbox called "nobody".</summary>
public sealed class MailServer : MessageStore, IMailboxFilter, IAsyncDisposable
{
    private readonly ConcurrentQueue<MimeMessage> received = new();
    private readonly CancellationTokenSource stopping = new();
    private readonly Task running;

    public MailServer()
    {
        var parts = new SmtpServer.ComponentModel.ServiceProvider();
        parts.Add((IMessageStore)this);
        parts.Add((IMailboxFilter)this);
        var options = new SmtpServerOptionsBuilder().ServerName("localhost").Endpoint(at => at.Endpoint(new(IPAddress.Loopback, Port)))
            .Build();
        running = new SmtpServer.SmtpServer(options, parts).StartAsync(stopping.Token);
    }

    public int Port { get; } = Loopback.FreePort();

    public MimeMessage[] To(string address) => [.. received.Where(mail => mail.To.Mailboxes.Any(mailbox => mailbox.Address == address))];

    public async Task<MimeMessage[]> WaitForAsync(string address, int count)
    {
        await Eventually.TrueAsync(() => Task.FromResult(To(address).Length >= count));
        return To(address);
    }

    public override async Task<SmtpResponse> SaveAsync(
        ISessionContext context, IMessageTransaction transaction, ReadOnlySequence<byte> buffer, CancellationToken cancellationToken)
    {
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
