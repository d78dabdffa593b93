using System.Net;
using System.Text;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Tenancy.Tenants;

/// <summary>A request that the platform has let in, and whose body is held back until the test finishes it.</summary>
internal sealed class HeldRequest : HttpContent
{
    /// <summary>Enough for Kestrel's minimum data rate to allow the pause.</summary>
    private static readonly byte[] Padding = Encoding.UTF8.GetBytes(new string('\n', 60_000));

    private readonly TaskCompletionSource admitted = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource released = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly byte[] body;
    private readonly Task<HttpStatusCode> status;

    private HeldRequest(ApiClient client, string method, string path, string body)
    {
        this.body = Encoding.UTF8.GetBytes(body);
        Headers.ContentType = new(body.StartsWith('{') ? "application/json" : "text/csv");
        status = SendAsync(client, method, path);
    }

    public static async Task<HeldRequest> StartAsync(ApiClient client, string method, string path, string body)
    {
        var held = new HeldRequest(client, method, path, body);
        Assert.Same(held.admitted.Task, await Task.WhenAny(held.admitted.Task, held.status));
        return held;
    }

    public Task<HttpStatusCode> FinishAsync()
    {
        released.SetResult();
        return status;
    }

    protected override async Task SerializeToStreamAsync(Stream stream, TransportContext? context)
    {
        await stream.WriteAsync(Padding);
        await stream.FlushAsync();
        admitted.SetResult();
        await released.Task;
        await stream.WriteAsync(body);
    }

    protected override bool TryComputeLength(out long length)
    {
        length = Padding.Length + body.Length;
        return true;
    }

    /// <summary>The server answers "100 Continue" when it starts to read the body, which is after it has checked the key.</summary>
    private async Task<HttpStatusCode> SendAsync(ApiClient client, string method, string path)
    {
        using var http = new HttpClient(new SocketsHttpHandler { Expect100ContinueTimeout = Timeout.InfiniteTimeSpan });
        using var request = new HttpRequestMessage(new(method), new Uri(client.Service.Http.BaseAddress!, $"/api/v1{path}"));
        request.Headers.Authorization = new("Bearer", client.Key);
        request.Headers.ExpectContinue = true;
        request.Content = this;
        using var response = await http.SendAsync(request, TestContext.Current.CancellationToken);
        return response.StatusCode;
    }
}
