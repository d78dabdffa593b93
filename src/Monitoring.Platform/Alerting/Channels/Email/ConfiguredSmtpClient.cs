using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using MailKit.Net.Smtp;

namespace Monitoring.Platform.Alerting.Channels.Email;

/// <summary>An SMTP client that checks the server's certificate as the operator's settings say.</summary>
internal sealed class ConfiguredSmtpClient : SmtpClient
{
    private readonly string? caFile;

    public ConfiguredSmtpClient(SmtpSettings smtp)
    {
        caFile = smtp.CaFile;
        CheckCertificateRevocation = smtp.CheckRevocation;
    }

    protected override SslClientAuthenticationOptions GetSslClientAuthenticationOptions(
        string host, RemoteCertificateValidationCallback remoteCertificateValidationCallback)
    {
        var options = base.GetSslClientAuthenticationOptions(host, remoteCertificateValidationCallback);
        if (caFile is null)
            return options;

        options.CertificateChainPolicy = new()
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = options.CertificateRevocationCheckMode,
        };
        options.CertificateChainPolicy.CustomTrustStore.ImportFromPemFile(caFile);
        return options;
    }
}
