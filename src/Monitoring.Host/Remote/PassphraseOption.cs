using System.CommandLine;
using Monitoring.Platform.Operations.Backups.Complete;

namespace Monitoring.Host.Remote;

/// <summary>Where the passphrase of a complete backup comes from. It is never an argument, since other users can read those.</summary>
internal sealed class PassphraseOption : Option<string?>
{
    public const string Missing = $"A complete backup needs a passphrase of one line. Give it with --passphrase-file, or in {Variable}.";

    private const string Variable = "MONITORING_PASSPHRASE";

    public PassphraseOption() : base("--passphrase-file") =>
        Description = $"A file that holds the passphrase of a complete backup. Default: the value of {Variable}.";

    /// <returns>False if there is no passphrase that a header can carry.</returns>
    public bool TryAddTo(HttpContent request, ParseResult parsed)
    {
        var text = parsed.GetValue(this) is { Length: > 0 } file ? File.ReadAllText(file) : Environment.GetEnvironmentVariable(Variable);
        if (text?.Trim() is not { Length: > 0 } passphrase || passphrase.Any(char.IsControl))
            return false;
        request.Headers.Add(Passphrase.Header, passphrase);
        return true;
    }
}
