using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using Monitoring.Platform.Alerting.Subscriptions;
using StandardWebhooks;

namespace Monitoring.Platform.Alerting.Delivery;

/// <summary>Posts a message as Standard Webhooks describes.</summary>
internal sealed class WebhookSender : IDisposable
{
    private static readonly TimeSpan SendTimeout = TimeSpan.FromSeconds(15);

    private readonly DeliverySettings settings;
    private readonly TimeProvider clock;
    private readonly HttpClient http;

    public WebhookSender(DeliverySettings settings, TimeProvider clock)
    {
        (this.settings, this.clock) = (settings, clock);

        // A proxy would resolve the name for us, out of the guard's sight.
        var connections = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseProxy = false,
            UseCookies = false,
            PooledConnectionLifetime = TimeSpan.FromMinutes(2),
            ConnectCallback = ConnectAsync,
        };
        http = new(connections) { Timeout = SendTimeout };
        http.DefaultRequestHeaders.UserAgent.ParseAdd("Monitoring-Webhooks/1");
    }

    public async Task<SendResult> SendAsync(Subscription subscription, Outgoing message, CancellationToken cancellation)
    {
        var (id, now) = ($"msg_{message.Id:N}", clock.GetUtcNow());
        string[] secrets = subscription.Retired is { } old && now < old.Until ? [subscription.Secret, old.Secret] : [subscription.Secret];
        using var request = new HttpRequestMessage(HttpMethod.Post, subscription.Target)
        {
            Content = new ByteArrayContent(Encoding.UTF8.GetBytes(message.Payload)) { Headers = { ContentType = new("application/json") } },
        };
        request.Headers.Add("webhook-id", id);
        request.Headers.Add("webhook-timestamp", now.ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture));
        request.Headers.Add(
            "webhook-signature", string.Join(' ', secrets.Select(secret => new StandardWebhook(secret).Sign(id, now, message.Payload))));
        try
        {
            // The body is never read: it could be endless, and is not the subscriber's to see.
            using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
            var said = $"The receiver answered {(int)response.StatusCode}.";
            return (int)response.StatusCode switch
            {
                >= 200 and < 300 => new(Sent.Delivered, said),
                >= 300 and < 400 => new(Sent.TryAgain, $"{said} Redirects are not followed."),
                410 => new(Sent.Gone, $"{said} The subscription is turned off."),
                _ => new(Sent.TryAgain, said, response.Headers.RetryAfter is { } after ? after.Date ?? now + after.Delta : null),
            };
        }
        catch (HttpRequestException error)
        {
            return new(Sent.TryAgain, error.GetBaseException().Message);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return new(Sent.TryAgain, $"The receiver did not answer within {SendTimeout.TotalSeconds} s.");
        }
    }

    public void Dispose() => http.Dispose();

    /// <summary>It connects to the very addresses that it has checked, so a name cannot change its meaning in between.</summary>
    private async ValueTask<Stream> ConnectAsync(SocketsHttpConnectionContext context, CancellationToken cancellation)
    {
        var host = context.DnsEndPoint.Host;
        IPAddress[] found = IPAddress.TryParse(host, out var literal) ? [literal] : await Dns.GetHostAddressesAsync(host, cancellation);
        var allowed = Array.FindAll(found, address => settings.AllowPrivateAddresses || PublicAddresses.IsPublic(address));
        if (allowed.Length == 0)
            throw new IOException("The address is private, loopback or link-local, and is refused.");

        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(allowed, context.DnsEndPoint.Port, cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
