using System.Text.RegularExpressions;

namespace Monitoring.Platform.Core.Api;

internal static partial class EmailAddress
{
    public const int MaxLength = 254;

    private const string Atom = "[A-Za-z0-9!#$%&'*+/=?^_`{|}~-]+", Label = @"[\p{L}0-9]+(-+[\p{L}0-9]+)*";

    /// <summary>Only a bare mailbox is: no display name, comment, quoting or list, through which a header could be changed.</summary>
    public static bool IsValid(string text) => text.Length <= MaxLength && Mailbox().IsMatch(text);

    [GeneratedRegex($@"^{Atom}(\.{Atom})*@{Label}(\.{Label})+\z")]
    private static partial Regex Mailbox();
}
