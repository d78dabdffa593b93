using System.ComponentModel.DataAnnotations;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using MailKit.Security;
using MimeKit;
using Monitoring.Platform.Core.Configuration;

namespace Monitoring.Platform.Alerting.Channels.Email;

internal sealed record SmtpSettings(
    string Host, int Port, SecureSocketOptions Security, string? Username, string? Password, MailboxAddress From,
    string? CaFile, bool CheckRevocation);

[SettingsSection("Smtp")]
internal sealed class SmtpOptions : IValidatableObject
{
    /// <summary>E-mail is off without it.</summary>
    public string? Host { get; set; }

    /// <summary>The usual port of the chosen security, unless set.</summary>
    [Range(1, ushort.MaxValue, ErrorMessage = "a whole number from 1 to 65535")]
    public int? Port { get; set; }

    public string Security { get; set; } = "starttls";

    public string? Username { get; set; }

    public string? Password { get; set; }

    public string From { get; set; } = "";

    /// <summary>A PEM file of the certificate authorities to trust for this server, in place of the system's.</summary>
    public string? CaFile { get; set; }

    /// <summary>Whether the server's certificate is refused if it is revoked, or if that cannot be found out.</summary>
    public bool CheckRevocation { get; set; } = true;

    /// <summary>Null if <see cref="Security"/> names none.</summary>
    private (SecureSocketOptions Mode, int UsualPort)? Connection => Security.ToLowerInvariant() switch
    {
        "starttls" => (SecureSocketOptions.StartTls, 587),
        "tls" => (SecureSocketOptions.SslOnConnect, 465),
        "none" => (SecureSocketOptions.None, 25),
        _ => null,
    };

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (Host is null)
            yield break;
        if (Connection is null)
            yield return new("starttls, tls or none", [nameof(Security)]);
        if (!MailboxAddress.TryParse(From, out var sender) || sender.Domain.Length == 0)
            yield return new("the sender's address, such as alerts@example.org", [nameof(From)]);
        if (CaFile is not null && !HoldsCertificates(CaFile))
            yield return new("the path of a readable PEM file of certificates", [nameof(CaFile)]);
    }

    /// <summary>For options that have been validated. Null if e-mail is off.</summary>
    public SmtpSettings? ToServer()
    {
        if (Host is null || Connection is not { } connection)
            return null;
        var port = Port ?? connection.UsualPort;
        return new(Host, port, connection.Mode, Username, Password, MailboxAddress.Parse(From), CaFile, CheckRevocation);
    }

    private static bool HoldsCertificates(string path)
    {
        try
        {
            var certificates = new X509Certificate2Collection();
            certificates.ImportFromPemFile(path);
            return certificates.Count > 0;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException)
        {
            return false;
        }
    }
}
