using Monitoring.Analysis;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Web.Text;

/// <summary>The engine's reasons, notes and advice, from their stable codes, with names in place of ids.</summary>
public static class Sentences
{
    private const int MostNamed = 5;

    /// <summary>The first few names, and the number of the rest.</summary>
    public static string FirstFew(IEnumerable<string> names)
    {
        var all = names.Distinct().ToList();
        var named = string.Join(", ", all.Take(MostNamed));
        return all.Count > MostNamed ? T("{0} and {1} more", named, Show.Count(all.Count - MostNamed)) : named;
    }

    public static string? Of(Reason? reason) => reason switch
    {
        null => null,
        { Code: "not-given" } => T("Not reported: {0}.", string.Join("; ", reason.Subjects.Select(id => Lower(Names.Of(id))))),
        { Code: "not-positive", Subjects: ["The sum under the logarithm"] } => T("The sum under the logarithm is 0 or less."),
        { Code: "not-positive", Subjects: [var what] } => T("{0}: 0 or less.", Names.Of(what, Names.Formula(what))),
        { Code: "few-peers", Subjects: [var needed, var found] } =>
            T("Too few peers: it needs {0} values, and the cohort has {1}.", needed, found),
        { Code: "few-peers" } => T("Too few peers report it."),
        { Code: "few-parts", Subjects: [var needed, "groups", var found] } =>
            T("It needs {0} groups of indicators, and has {1}.", needed, found),
        { Code: "few-parts", Subjects: [var needed, "growth rates", var found] } =>
            T("It needs {0} growth rates against a year before, and has {1}.", needed, found),
        { Code: "few-parts", Subjects: [var needed, _, var found] } => T("It needs {0} ratios, and has {1}.", needed, found),
        { Code: "contradictory", Subjects: [var flow] } =>
            T("{0}: below 0 for twelve months, so the filings contradict each other.", Names.Of(flow)),
        { Code: "other-currency" } => T("It depends on the currency, and this enterprise reports in another."),
        { Code: "no-year-before" } => T("There is no comparable figure for a year before."),
        { Code: "zero-year-before" } => T("It was 0 a year before, so it has no growth rate."),
        { Code: "unbounded-growth" } => T("It is unbounded, so it has no growth rate."),
        { Code: "no-spread" } => T("The cohort's values do not differ."),
        { Code: "all-tied" } => T("All items grew at one rate."),
        { Code: "short-history" } => T("It needs two statements within five years."),
        { Code: "no-score" } => T("That method gives no score."),
        { Code: "no-form-lines" } =>
            T("It needs the lines of the Ukrainian statutory forms of 2013 or later. If the statement came from those, import it again."),
        { Code: "no-income-form" } => T("It needs the lines of Form 2, the income statement."),
        { Code: "no-kved" } => T("It needs a sector that is a KVED code of 2010 or later."),
        { Code: "lines-not-given", Subjects: [var lines] } => T("The statement lacks lines of {0}.", Names.Formula(lines)),
        { Code: "no-denominator" } => T("Its denominator is 0 or less, so the act fixes its points."),
        { Code: "no-year-end" } => T("There is no figure of equity for the end of the last year."),
        { Code: "no-equity-to-halve" } => T("Equity was already 0 or less at the end of the last year."),
        { Code: "no-test-known" } => T("None of the three tests has the figures that it needs."),
        { Code: "few-inputs" } => T("Fewer than half of the model's inputs are known."),
        { UserMessage: { } message } => Of(message),
        _ => reason.Text,
    };

    public static string Of(UserMessage message) => UserMessages.Shared.Word(message) ?? message.Text;

    public static string Note(string code) => code switch
    {
        "annualised" => T("Some flows were scaled up to a year from a shorter span."),
        "assumed-rates" => T("Inflation and the deposit rate are assumed to be 5% and 10%."),
        "estimated" => T("Cash inflows and outflows are estimated."),
        "carried" => T("Cash flow is carried from an earlier quarter."),
        "short-list" => T("Fewer than ten growth rates are known."),
        "growth-unknown" => T("Revenue growth is unknown, so this may be an early stage."),
        "near-absolute" => T("The score is close to absolutely stable."),
        "near-stable" => T("The score is close to stable."),
        "near-critical" => T("The score is close to critical."),
        "near-unsatisfactory" => T("The score is close to unsatisfactory."),
        "indicative-class" => T("The class is indicative: a bank adjusts it for arrears and other facts that statements do not show."),
        "not-legal-advice" => T("These are indications, not legal advice."),
        "benchmark" => T("Scored against a benchmark, for lack of peers."),
        "benchmark-earlier" => T("The benchmark is for an earlier quarter."),
        "benchmark-policy" => T("The benchmark was drawn under another policy."),
        "benchmark-currency" => T("The benchmark is in another currency, so some ratios are left out."),
        "growth-assumed" => T("Revenue cannot be compared with a year before, so it counts as unchanged."),
        "dormant" => T("It is dormant: it had no revenue in twelve months."),
        "capped" => T("Recovery takes time, so the points are held back: they rose too far in one year."),
        "unlike-inputs" => T("It lacks inputs that the model relies on."),
        "unlike-values" => T("Many of its values are beyond any that the model has seen."),
        "unlike-currency" => T("It reports in a currency that the model has not seen."),
        "unlike-sector" => T("It is in a section of the economy that the model has not seen."),
        "unlike-sample" => T("Most of these enterprises are unlike those that the model in force was fitted on."),
        "fallback-model" => T("It was scored by a simpler model, which needs no market value or peers."),
        "sample-base-rate" => T("The base rate of failure is that of the sample."),
        _ => code,
    };

    public static string Of(Advice advice, MethodResult of) => advice switch
    {
        { Code: "normalise" } =>
            T("Kemarska's method reads this grade as a light crisis at most: return operations to normal."),
        { Code: "stabilise" } =>
            T("Kemarska's method reads this grade as a deep crisis: stabilise from within, and plan a rehabilitation."),
        { Code: "rehabilitate" } =>
            T("Kemarska's method reads this grade as a catastrophe: without urgent rehabilitation, liquidation threatens."),
        { Code: "borrower-model", Subjects: [var forms, var sector] } => OfficialText.BorrowerModel(forms, sector),
        { Code: "test-met", Subjects: [var test] } =>
            $"{Names.Of(test, of.Parts.FirstOrDefault(part => part.Id == test)?.Name)}. {OfficialText.Duty(test)}",
        { Code: "inversion", Subjects: [var fast, var slow] } =>
            T("{0} grew faster than {1}.", Names.Of(fast), IsUkrainian ? Names.Of(slow) : Lower(Names.Of(slow))),
        { Code: "raises-risk", Subjects: [var id] } =>
            T("Raises the risk: {0}.", Lower(Names.Of(id, of.Parts.FirstOrDefault(part => part.Id == id)?.Name))),
        { UserMessage: { } message } => Of(message),
        _ => advice.Text,
    };

    public static string Lower(string name) => name is [var first, var second, ..] && !char.IsDigit(second)
        ? $"{char.ToLowerInvariant(first)}{name[1..]}"
        : name;
}
