using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;

namespace Monitoring.Web.Tests.Support;

/// <summary>The network between one tab and the platform: a TCP proxy on loopback that a test can slow down or cut.</summary>
public sealed class NetworkLink : IAsyncDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource closing = new();
    private readonly Uri target;
    private readonly Task accepting;
    private volatile CancellationTokenSource connections = new();
    private volatile TaskCompletionSource open = new();
    private volatile bool isLosing;

    public NetworkLink(Uri target)
    {
        this.target = target;
        open.SetResult();
        listener.Start();
        accepting = AcceptAsync();
    }

    public Uri Address => new($"http://127.0.0.1:{((IPEndPoint)listener.LocalEndpoint).Port}/");

    /// <summary>How long everything takes to cross, in each direction.</summary>
    public TimeSpan Delay { get; set; }

    public bool WasCut { get; private set; }

    /// <summary>Loses all that is sent from now on, and tells neither end. This is how most real cuts begin.</summary>
    public void GoSilent() => isLosing = true;

    /// <summary>Breaks every connection, so that both ends know. New ones wait for <see cref="Restore"/>.</summary>
    public void Cut()
    {
        WasCut = true;
        open = new(TaskCreationOptions.RunContinuationsAsynchronously);
        using var broken = connections;
        connections = new();
        broken.Cancel();
    }

    /// <summary>Ends a <see cref="Cut"/>.</summary>
    public void Restore()
    {
        isLosing = false;
        open.TrySetResult();
    }

    public async ValueTask DisposeAsync()
    {
        await closing.CancelAsync();
        await accepting;
        listener.Dispose();
        connections.Dispose();
        closing.Dispose();
    }

    private static bool IsBreak(Exception error) => error is OperationCanceledException or IOException or SocketException;

    private async Task AcceptAsync()
    {
        var served = new List<Task>();
        try
        {
            while (true)
                served.Add(ServeAsync(await listener.AcceptTcpClientAsync(closing.Token)));
        }
        catch (OperationCanceledException)
        {
            await Task.WhenAll(served);
        }
    }

    private async Task ServeAsync(TcpClient accepted)
    {
        using var browser = accepted;
        using var platform = new TcpClient { NoDelay = true };
        browser.NoDelay = true;
        try
        {
            await open.Task.WaitAsync(closing.Token);
            using var ended = CancellationTokenSource.CreateLinkedTokenSource(closing.Token, connections.Token);
            await platform.ConnectAsync(target.Host, target.Port, ended.Token);

            var up = CarryAsync(browser.GetStream(), platform.GetStream(), ended.Token);
            var down = CarryAsync(platform.GetStream(), browser.GetStream(), ended.Token);
            await Task.WhenAny(up, down);
            await ended.CancelAsync();
            await Task.WhenAll(up, down);
        }
        catch (Exception error) when (IsBreak(error))
        {
            // One end has gone, and closing the sockets tells the other.
        }
    }

    /// <summary>Reads ahead of what it delivers, so that the delay does not also limit how much can cross.</summary>
    private async Task CarryAsync(Stream from, Stream to, CancellationToken cancellation)
    {
        var underWay = Channel.CreateUnbounded<Packet>();
        var reading = ReadAsync(from, underWay.Writer, cancellation);
        await foreach (var packet in underWay.Reader.ReadAllAsync(cancellation))
        {
            var remaining = Delay - Stopwatch.GetElapsedTime(packet.SentAt);
            if (remaining > TimeSpan.Zero)
                await Task.Delay(remaining, cancellation);
            await to.WriteAsync(packet.Bytes, cancellation);
        }
        await reading;
    }

    private async Task ReadAsync(Stream from, ChannelWriter<Packet> underWay, CancellationToken cancellation)
    {
        var buffer = new byte[1 << 16];
        try
        {
            while (await from.ReadAsync(buffer, cancellation) is > 0 and var count)
            {
                if (!isLosing)
                    underWay.TryWrite(new(buffer[..count], Stopwatch.GetTimestamp()));
            }
        }
        finally
        {
            underWay.Complete();
        }
    }

    private sealed record Packet(byte[] Bytes, long SentAt);
}
