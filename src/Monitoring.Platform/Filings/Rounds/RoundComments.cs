using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Filings.Rounds;

/// <summary>What people write when they approve, return, lock or unlock.</summary>
public static class RoundComments
{
    public const int MaxLength = 2_000;

    /// <summary>Null if it is blank.</summary>
    internal static string? Tidy(string? text) => string.IsNullOrWhiteSpace(text) ? null : text.Trim();

    internal static Failure? Fault(string field, string? text)
    {
        if (text is null)
            return null;

        var hasControlCharacter = text.Any(letter => char.IsControl(letter) && letter is not ('\n' or '\r' or '\t'));
        if (text.Length <= MaxLength && !hasControlCharacter)
            return null;

        return Failure.Invalid(field, "round-comment-invalid", $"Write plain text of at most {MaxLength} characters.");
    }
}
