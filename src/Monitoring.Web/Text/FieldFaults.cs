using System.Globalization;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;

namespace Monitoring.Web.Text;

/// <summary>Rewords what a command says about one of its fields, which is written for the API, in the terms of a form.</summary>
public static class FieldFaults
{
    /// <param name="percent">Whether the form shows in percent what the command takes as a fraction.</param>
    public static string Word(Finding finding, string label, bool percent)
    {
        var message = finding.UserMessage;
        if (message is { Code: "field-fault", Arguments: [_, { Message: { } fault }] })
            message = fault;

        var text = percent ? InPercent(message) : null;
        text ??= WithoutJsonTerms(message);
        text ??= message is null ? finding.Message : UserMessages.Shared.Word(message) ?? message.Text;
        return $"{label}: {WithoutApiName(text, finding.Field ?? "", label)}";
    }

    /// <summary>Null for a message that speaks of no fraction.</summary>
    private static string? InPercent(UserMessage? message) => message switch
    {
        { Code: "fault-with-hint", Arguments: [var fault, _] } => InPercent(fault.Message),
        { Code: "out-of-range", Arguments: [var least, var most, var given] } =>
            T("must be from {0}% to {1}%, not {2}%.", Percent(least), Percent(most), Percent(given)),
        { Code: "fit-base-rate-out-of-range", Arguments: [var least, var most] } =>
            T("must be from {0}% to {1}%.", Percent(least), Percent(most)),
        { Code: "share-out-of-range" } => T("must be above 0% and at most 100%."),
        { Code: "rate-looks-high", Arguments: [var given, _] } => T("{0}% is unusually high. Check it.", Show.Typed(Number(given))),
        _ => null,
    };

    /// <summary>Null for a message that already suits a form.</summary>
    private static string? WithoutJsonTerms(UserMessage? message) => message switch
    {
        { Code: "must-be", Arguments: [{ Message.Code: "expected-number" }] } =>
            T("must be a number, written like {0}.", Show.Typed(12.5m)),
        { Code: "must-be-above-watch-odds" } => T("must be above “{0}”.", T("Elevated: times the usual odds")),
        _ => null,
    };

    private static string Percent(MessageArgument fraction) => Percents.Typed(Number(fraction));

    private static double Number(MessageArgument number) => double.Parse(number.Text, CultureInfo.InvariantCulture);

    /// <summary>Within a sentence, a name that is also a plain word, such as "period", reads well as it is.</summary>
    private static string WithoutApiName(string text, string field, string label)
    {
        if (text.StartsWith($"{field} ", StringComparison.Ordinal))
            return text[(field.Length + 1)..];
        return field.All(char.IsLetter) ? text : text.Replace(field, $"“{label}”", StringComparison.Ordinal);
    }
}
