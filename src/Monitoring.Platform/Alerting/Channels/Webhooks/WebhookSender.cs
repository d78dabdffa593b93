using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using Microsoft.Extensions.Options;
using Monitoring.Analysis.Messages;
using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Alerting.Subscriptions;
using StandardWebhooks;

namespace Monitoring.Platform.Alerting.Channels.Webhooks;

/// <summary>Posts a message as the Standard Webhooks specification describes.</summary>
internal sealed class WebhookSender : IDisposable
{
    private static readonly TimeSpan SendTimeout = TimeSpan.FromSeconds(15);

    private static readonly UserMessage PrivateAddress =
        UserMessage.Of("webhook-address-refused", "The address is private, loopback or link-local, and is refused.");

    private readonly WebhookOptions options;
    private readonly TimeProvider clock;
    private readonly HttpClient http;

    public WebhookSender(IOptions<WebhookOptions> options, TimeProvider clock)
    {
        this.options = options.Value;
        this.clock = clock;

        var connections = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,

            // A proxy would resolve the host name itself, so ConnectAsync could not check the address.
            UseProxy = false,
            UseCookies = false,
            PooledConnectionLifetime = TimeSpan.FromMinutes(2),
            ConnectCallback = ConnectAsync,
        };
        http = new(connections) { Timeout = SendTimeout };
        http.DefaultRequestHeaders.UserAgent.ParseAdd("Monitoring-Webhooks/1");
    }

    public async Task<SendResult> SendAsync(Subscription subscription, OutgoingMessage message, CancellationToken cancellation)
    {
        var now = clock.GetUtcNow();
        using var request = SignedRequest(subscription, message, now);
        try
        {
            // The response's body is never read: it could be endless, and the subscriber has no right to see it.
            using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
            return ResultOf(response, now);
        }
        catch (HttpRequestException error) when (error.GetBaseException() is PrivateAddressException)
        {
            return new(SendOutcome.TryAgain, PrivateAddress);
        }
        catch (HttpRequestException error)
        {
            return new(SendOutcome.TryAgain, UserMessage.Of("webhook-request-failed", $"{error.GetBaseException().Message}"));
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            var detail = UserMessage.Of("webhook-timed-out", $"The receiver did not answer within {SendTimeout.TotalSeconds} s.");
            return new(SendOutcome.TryAgain, detail);
        }
    }

    public void Dispose() => http.Dispose();

    private static HttpRequestMessage SignedRequest(Subscription subscription, OutgoingMessage message, DateTimeOffset now)
    {
        var id = $"msg_{message.Id:N}";
        var signatures = subscription.SecretsInForce(now).Select(secret => new StandardWebhook(secret).Sign(id, now, message.Payload));

        var content = new ByteArrayContent(Encoding.UTF8.GetBytes(message.Payload));
        content.Headers.ContentType = new("application/json");

        var request = new HttpRequestMessage(HttpMethod.Post, subscription.Target) { Content = content };
        request.Headers.Add("webhook-id", id);
        request.Headers.Add("webhook-timestamp", now.ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture));
        request.Headers.Add("webhook-signature", string.Join(' ', signatures));
        return request;
    }

    private static SendResult ResultOf(HttpResponseMessage response, DateTimeOffset now)
    {
        var status = (int)response.StatusCode;
        if (status is >= 300 and < 400)
        {
            var detail = UserMessage.Of("webhook-redirected", $"The receiver answered {status}. Redirects are not followed.");
            return new(SendOutcome.TryAgain, detail);
        }

        if (response.StatusCode == HttpStatusCode.Gone)
        {
            var detail = UserMessage.Of("webhook-gone", $"The receiver answered {status}. The subscription is turned off.");
            return new(SendOutcome.Gone, detail);
        }

        var answered = UserMessage.Of("webhook-answered", $"The receiver answered {status}.");
        if (response.IsSuccessStatusCode)
            return new(SendOutcome.Delivered, answered);

        var retryAfter = response.Headers.RetryAfter;
        return new(SendOutcome.TryAgain, answered, retryAfter?.Date ?? now + retryAfter?.Delta);
    }

    /// <summary>Connects to the same addresses that it has checked, so that DNS cannot give a private one in between.</summary>
    private async ValueTask<Stream> ConnectAsync(SocketsHttpConnectionContext context, CancellationToken cancellation)
    {
        var host = context.DnsEndPoint.Host;
        IPAddress[] found = IPAddress.TryParse(host, out var literal) ? [literal] : await Dns.GetHostAddressesAsync(host, cancellation);
        var allowed = Array.FindAll(found, address => options.AllowPrivateAddresses || PublicAddresses.IsPublic(address));
        if (allowed.Length == 0)
            throw new PrivateAddressException();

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

    private sealed class PrivateAddressException() : IOException(PrivateAddress.Text);
}
