using System.Globalization;
using System.Text.RegularExpressions;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Web.Text;

/// <summary>
/// What the platform says in English: refusals, and the problems of a file. Stored problems hold only their text, so they are translated
/// by matching it. One that matches nothing is shown in English, after its gist.
/// </summary>
public static partial class Messages
{
    /// <summary>The code of a finding that a page made, and so is already in the reader's language.</summary>
    public const string Own = "page";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private static readonly (Regex English, string Ukrainian)[] Known =
    [
        .. Read("messages").Select(message => (
            new Regex($@"^{Placeholder().Replace(Regex.Escape(message.Key), "(.*?)")}\z", RegexOptions.None, Patience),
            message.Value)),
    ];

    public static Failure Refusal(string translated) => Failure.Invalid([new(Severity.Refused, Own, translated)]);

    /// <summary>Null if the reader's language has no such message.</summary>
    public static string? Translate(string english) => !IsUkrainian ? english : Known
        .Select(known => (Match: known.English.Match(english), known.Ukrainian)).Where(found => found.Match.Success)
        .Select(found => string.Format(
            CultureInfo.CurrentCulture, found.Ukrainian, [.. found.Match.Groups.Values.Skip(1).Select(value => Subject(value, english))]))
        .FirstOrDefault();

    public static string? Gist(string code) => code switch
    {
        Own => null,
        "invalid" or "format" => T("A value cannot be taken:"),
        "too-large" or "too-long" or "too-deep" or "too-many-columns" or "line-too-long" => T("A limit is exceeded:"),
        "bad-json" or "bad-xml" or "bad-row" or "damaged-file" or "unreadable" or "dtd" => T("It cannot be read:"),
        "duplicate" or "unit-slip" or "repeated-line" or "several-forms" => T("The data contradict each other:"),
        "bad-enterprise" or "no-enterprise" => T("Check the enterprise's code:"),
        "bad-period" or "no-period" or "bad-months" => T("Check the period:"),
        _ => T("Check this:"),
    };

    public static string Gist(int status) => status switch
    {
        StatusCodes.Status404NotFound => T("Not found:"),
        StatusCodes.Status403Forbidden => T("Not allowed:"),
        _ => T("It was not done:"),
    };

    /// <summary>
    /// Items get their names, and amounts the reader's format. What the message quotes from a file stays as it was written.
    /// </summary>
    private static string Subject(Group value, string message) =>
        value.Index > 0 && message[value.Index - 1] == '\'' ? value.Value
        : Amount().IsMatch(value.Value) ? Show.Typed(decimal.Parse(value.Value, CultureInfo.InvariantCulture))
        : Caption().Match(value.Value) is { Success: true } caption && Figure.Find(caption.Groups[1].Value) is { } item
            ? $"«{Names.Of(item.Id)}»"
        : value.Value.Contains(" + ", StringComparison.Ordinal) ? Names.Formula(value.Value)
        : value.Value;

    [GeneratedRegex(@"\\\{\d+}")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"^-?(0|[1-9][0-9]{0,2}(,[0-9]{3}){0,6})(\.[0-9]+)?$")]
    private static partial Regex Amount();

    [GeneratedRegex(@"^'[^']*' \((\w+)\)$")]
    private static partial Regex Caption();
}
