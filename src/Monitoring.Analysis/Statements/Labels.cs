using Monitoring.Analysis.Messages;

namespace Monitoring.Analysis.Statements;

/// <summary>What text that users supply must be like, so that it can be stored, put in an address and printed on one line.</summary>
public static class Labels
{
    public const int MaxCodeLength = 100;
    public const int MaxLength = 500;
    public const int MaxTags = 50;

    /// <summary>Trimmed, with line breaks and other control characters as spaces. Null if nothing is left.</summary>
    public static string? Tidy(string? text)
    {
        if (text is not null && HasControl(text))
            text = string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
        return string.IsNullOrWhiteSpace(text) ? null : text.Trim();
    }

    public static Finding? CheckCode(string code) => code switch
    {
        _ when string.IsNullOrWhiteSpace(code) =>
            Refuse("no-enterprise", UserMessage.Of("enterprise-missing", "The enterprise's code is missing.")),
        { Length: > MaxCodeLength } => Refuse(
            "bad-enterprise",
            UserMessage.Of("enterprise-too-long", $"The enterprise's code is longer than {MaxCodeLength} characters.")),
        "." or ".." =>
            Refuse("bad-enterprise", UserMessage.Of("enterprise-only-dots", "The enterprise's code cannot be only dots.")),
        _ when Tidy(code) != code => Refuse(
            "bad-enterprise",
            UserMessage.Of(
                "enterprise-stray-character", "The enterprise's code has a control character, or a space at an end.")),
        _ => null,
    };

    public static Finding? CheckLength(string field, string? text) => text is { Length: > MaxLength }
        ? new(
            Severity.Refused, "too-long",
            UserMessage.Of("label-too-long", $"The {field} is longer than {MaxLength} characters."),
            field)
        : null;

    public static Finding? CheckTags(IReadOnlyList<string>? tags) => tags is { Count: > MaxTags }
        ? new(
            Severity.Refused, "too-long",
            UserMessage.Of("too-many-tags", $"There are more than {MaxTags} tags."),
            "tags")
        : tags?.Select(tag => CheckLength("tags", tag)).FirstOrDefault(finding => finding is not null);

    public static bool IsCurrency(string? text) => text is [>= 'A' and <= 'Z', >= 'A' and <= 'Z', >= 'A' and <= 'Z'];

    private static bool HasControl(string text)
    {
        foreach (var letter in text)
        {
            if (char.IsControl(letter))
                return true;
        }

        return false;
    }

    private static Finding Refuse(string code, UserMessage message) => new(Severity.Refused, code, message, "enterprise");
}
