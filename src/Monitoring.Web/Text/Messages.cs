using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Web.Text;

/// <summary>
/// The gists that stand before a message which is shown in English for lack of a translation, and the refusals that pages make.
/// </summary>
public static class Messages
{
    /// <summary>The code of a finding that a page made, and so is already in the reader's language.</summary>
    public const string Own = "page";

    public static Failure Refusal(string translated) => Failure.Invalid([new(Severity.Refused, Own, translated)]);

    public static string? Gist(string code) => code switch
    {
        Own => null,
        "invalid" or "format" => T("A value cannot be taken:"),
        "too-large" or "too-long" or "too-deep" or "too-many-columns" or "line-too-long" => T("A limit is exceeded:"),
        "bad-json" or "bad-xml" or "bad-xbrl" or "bad-row" or "damaged-file" or "unreadable" or "dtd" => T("It cannot be read:"),
        "duplicate" or "conflicting-facts" or "unit-slip" or "repeated-line" or "several-forms" => T("The data contradict each other:"),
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
}
