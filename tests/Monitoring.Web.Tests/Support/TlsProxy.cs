using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.Extensions.Logging;

namespace Monitoring.Web.Tests.Support;

/// <summary>A proxy on loopback that terminates TLS, and passes requests on over plain HTTP with the usual forwarding headers.</summary>
public sealed class TlsProxy : IAsyncDisposable
{
    private readonly X509Certificate2 certificate = NewCertificate();
    private readonly HttpClient upstream;
    private readonly WebApplication app;

    private TlsProxy(Uri target)
    {
        upstream = new(new HttpClientHandler { AllowAutoRedirect = false, UseCookies = false }) { BaseAddress = target };
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.ConfigureKestrel(server => server.Listen(IPAddress.Loopback, 0, port => port.UseHttps(certificate)));
        app = builder.Build();
        app.Run(ForwardAsync);
    }

    public Uri Address => new(app.Urls.First());

    public static async Task<TlsProxy> StartAsync(Uri target)
    {
        var proxy = new TlsProxy(target);
        await proxy.app.StartAsync();
        return proxy;
    }

    /// <summary>An agent that comes through the proxy, and trusts only its certificate.</summary>
    public FormAgent NewAgent() => new(Address, certificate);

    public async ValueTask DisposeAsync()
    {
        await app.DisposeAsync();
        upstream.Dispose();
        certificate.Dispose();
    }

    private static X509Certificate2 NewCertificate()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=127.0.0.1", key, HashAlgorithmName.SHA256);
        using var made = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));

        // Windows serves TLS only with a key that has been imported.
        return X509CertificateLoader.LoadPkcs12(made.Export(X509ContentType.Pkcs12), password: null);
    }

    private async Task ForwardAsync(HttpContext context)
    {
        var incoming = context.Request;
        using var request = new HttpRequestMessage(new(incoming.Method), incoming.GetEncodedPathAndQuery());
        if (incoming.ContentLength > 0)
            request.Content = new StreamContent(incoming.Body);
        foreach (var (name, values) in incoming.Headers)
        {
            if (!request.Headers.TryAddWithoutValidation(name, [.. values]))
                request.Content?.Headers.TryAddWithoutValidation(name, [.. values]);
        }
        request.Headers.Add("X-Forwarded-Proto", incoming.Scheme);
        request.Headers.Add("X-Forwarded-For", $"{context.Connection.RemoteIpAddress}");

        using var response = await upstream.SendAsync(request, context.RequestAborted);
        context.Response.StatusCode = (int)response.StatusCode;
        response.Headers.TransferEncodingChunked = null;
        foreach (var (name, values) in response.Headers.Concat(response.Content.Headers))
            context.Response.Headers[name] = values.ToArray();
        await response.Content.CopyToAsync(context.Response.Body, context.RequestAborted);
    }
}
