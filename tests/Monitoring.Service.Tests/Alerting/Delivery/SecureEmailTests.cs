using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using Monitoring.Platform.Alerting.Channels.Email;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Alerting.Delivery;

/// <summary>A mail server that demands TLS and a password. A private authority, which has no revocation list, certifies it.</summary>
public sealed class SecureEmailTests(AlertingService alerting) : IClassFixture<AlertingService>, IDisposable
{
    private const string Address = "cfo@example.org";

    private readonly string caFile = Path.GetTempFileName();

    [Theory]
    [InlineData("starttls")]
    [InlineData("tls")]
    public async Task Mail_goes_over_TLS_after_signing_in(string security)
    {
        using var certificate = Certify(IPAddress.Loopback);
        await using var server = new MailServer(certificate, implicitTls: security == "tls");
        var delivery = await SendTestAsync(server, smtp => smtp.Security = security);

        Assert.True(delivery.Text("status") == "delivered", delivery.ToJsonString());
        Assert.Equal("[Test holding] Test message", Assert.Single(server.To(Address)).Subject);
    }

    [Theory]
    [InlineData("revocation is checked", "revocation|CRL")]
    [InlineData("the authority is unknown", "issuer|chain|trust")]
    [InlineData("the certificate is another host's", "did not match")]
    [InlineData("the password is wrong", "535|uthentication")]
    public async Task A_failure_says_why_and_is_retried(string fault, string reason)
    {
        using var certificate = Certify(fault == "the certificate is another host's" ? IPAddress.IPv6Loopback : IPAddress.Loopback);
        await using var server = new MailServer(certificate);
        var delivery = await SendTestAsync(server, smtp =>
        {
            smtp.CheckRevocation = fault == "revocation is checked";
            smtp.CaFile = fault == "the authority is unknown" ? null : caFile;
            smtp.Password = fault == "the password is wrong" ? "wrong" : MailServer.Password;
        });

        Assert.Equal("pending", delivery.Text("status"));
        Assert.Matches(reason, delivery.Text("attempts.0.result"));
        Assert.Empty(server.To(Address));
    }

    public void Dispose() => File.Delete(caFile);

    /// <summary>The platform reads these options at each attempt, so one platform serves every case.</summary>
    private async Task<JsonNode> SendTestAsync(MailServer server, Action<SmtpOptions> change)
    {
        var smtp = alerting.Service.Services.GetRequiredService<IOptions<SmtpOptions>>().Value;
        smtp.Port = server.Port;
        smtp.Security = "starttls";
        smtp.Username = MailServer.Username;
        smtp.Password = MailServer.Password;
        smtp.CaFile = caFile;
        smtp.CheckRevocation = false;
        change(smtp);

        var admin = await alerting.Service.NewTenantAsync();
        var subscription = await admin.SubscribeAsync(new { channel = "email", address = Address });
        return await admin.PostAsync($"{subscription}/test?wait=true");
    }

    /// <summary>Makes an authority, writes it to the file, and gives a server's certificate that it has signed.</summary>
    private X509Certificate2 Certify(IPAddress host)
    {
        var now = DateTimeOffset.UtcNow;
        using var authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var authorityRequest = new CertificateRequest("CN=Test authority", authorityKey, HashAlgorithmName.SHA256);
        authorityRequest.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        using var authority = authorityRequest.CreateSelfSigned(now.AddDays(-2), now.AddDays(2));
        File.WriteAllText(caFile, authority.ExportCertificatePem());

        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=Test mail server", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(host);
        request.CertificateExtensions.Add(names.Build());
        using var signed = request.Create(authority, now.AddDays(-1), now.AddDays(1), serialNumber: [1]);
        return signed.CopyWithPrivateKey(key);
    }
}
