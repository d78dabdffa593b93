using System.Text.Json.Serialization;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Messages;

namespace Monitoring.Analysis;

/// <summary>Why a value is unknown or unbounded.</summary>
/// <param name="Code">Stable, for programs and translations.</param>
/// <param name="Subjects">The ids or numbers that the text names, in its order.</param>
[method: JsonConstructor]
public sealed record Reason(string Code, string Text, params IReadOnlyList<string> Subjects)
{
    public Reason(string code, UserMessage message, params IReadOnlyList<string> subjects) : this(code, message.Text, subjects)
    {
        UserMessage = message;
    }

    /// <summary>
    /// <see cref="Text"/> as a code and arguments. Null if there is only text, or if the text has been replaced since.
    /// </summary>
    [JsonIgnore]
    public UserMessage? UserMessage
    {
        get => field?.Text == Text ? field : null;
        init;
    }

    internal static Reason OtherCurrency { get; } = new(
        "other-currency", "It depends on the currency, and this enterprise reports in another.");

    internal static Reason NoYearBefore { get; } = new("no-year-before", "There is no comparable figure for a year before.");

    internal static Reason ZeroYearBefore { get; } = new("zero-year-before", "It was 0 a year before, so it has no growth rate.");

    internal static Reason UnboundedGrowth { get; } = new("unbounded-growth", "It is unbounded, so it has no growth rate.");

    internal static Reason NoStatement(Quarter period) =>
        new("no-statement", UserMessage.Of("covenant-no-statement", $"There is no statement for {period}."), $"{period}");

    internal static Reason NoCovenantRate(string currency, Quarter period) =>
        new("no-rate", UserMessage.Of("covenant-no-rate", $"There is no exchange rate of {currency} for {period}."), currency, $"{period}");

    /// <summary>Names the items that the terms lack, or null if they lack none.</summary>
    internal static Reason? Missing(FigureSet figures, params IEnumerable<Term> terms)
    {
        string[] missing =
            [.. terms.Where(
                term => term.ValueIn(figures) is null).SelectMany(term => term.MissingIn(figures)).Select(item => item.Id).Distinct()];
        return missing.Length == 0 ? null : new("not-given", $"Not given: {string.Join(", ", missing)}.", missing);
    }

    internal static Reason NotPositive(string denominator) => new("not-positive", $"{denominator} is 0 or less.", denominator);

    internal static Reason Contradictory(string flow) =>
        new("contradictory", $"{flow} for twelve months comes out below 0, so the filings contradict each other.", flow);

    internal static Reason FewPeers(int found, int needed) =>
        new("few-peers", $"It needs {needed} values in the cohort, which has {found}.", $"{needed}", $"{found}");

    /// <summary>Why a cohort gives a ratio no range.</summary>
    internal static Reason NoNorm(int found, int needed) =>
        found < needed ? FewPeers(found, needed) : new("no-spread", "The cohort's values do not differ.");

    internal static Reason FewParts(string parts, int found, int needed) =>
        new("few-parts", $"It needs {needed} known {parts}, and has {found}.", $"{needed}", parts, $"{found}");
}
