using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Messages;
using Monitoring.Web.Alerts;

namespace Monitoring.Web.Text;

/// <summary>Flags in the reader's language.</summary>
public static class FlagText
{
    public static IEnumerable<(string, string)> Options => FlagKinds.All.Select(kind => (kind.Id(), Name(kind)));

    public static string Name(FlagKind kind) => kind switch
    {
        FlagKind.NegativeItem => T("A negative item"),
        FlagKind.PartsAboveTotal => T("Parts above their total"),
        FlagKind.UnitSlip => T("A likely slip of unit"),
        FlagKind.FallingTotal => T("A year-to-date total fell"),
        FlagKind.NegativeTwelveMonths => T("Twelve months below 0"),
        FlagKind.IncomeMismatch => T("The income statement does not add up"),
        FlagKind.UnexplainedEquity => T("An unexplained rise in equity"),
        FlagKind.ComparativesDiffer => T("Comparatives differ from what was filed"),
        FlagKind.FavourableRestatement => T("A favourable restatement"),
        _ => T("A favourable withdrawal"),
    };

    public static string Of(IEnumerable<FlagKind> kinds) => string.Join("; ", kinds.Select(Name));

    public static string Of(IEnumerable<UserMessage> reasons) => string.Join(' ', reasons.Select(Word));

    /// <summary>A reason may name an alert's rule, and the default rules have translated names.</summary>
    private static string Word(UserMessage reason)
    {
        var arguments = reason.Arguments.Select(
            argument => argument.Kind == ArgumentKind.Text ? argument with { Text = AlertText.RuleName(argument.Text) } : argument);
        return UserMessages.Shared.Word(reason with { Arguments = [.. arguments] }, reason.Text);
    }
}
