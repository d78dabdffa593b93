using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Operations.Backups.Complete;

/// <summary>What protects a complete backup. It travels in a header, as UTF-8, because addresses end up in logs.</summary>
public static class Passphrase
{
    public const string Header = "Backup-Passphrase";

    internal const string Field = "passphrase";

    private const int MinLength = 12;
    private const int MaxLength = 256;

    internal static Failure? Fault(string? passphrase) => passphrase is { Length: >= MinLength and <= MaxLength }
        ? null
        : Failure.Invalid(
            Field, "backup-passphrase-length", $"Give a passphrase of {MinLength} to {MaxLength} characters, in the header {Header}.");
}
