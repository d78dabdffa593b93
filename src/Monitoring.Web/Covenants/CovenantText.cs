using Monitoring.Analysis;
using Monitoring.Analysis.Covenants;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Covenants;
using Monitoring.Web.Text;

namespace Monitoring.Web.Covenants;

/// <summary>Covenants and their tests in the reader's language.</summary>
internal static class CovenantText
{
    public static string Of(CovenantState state) => state switch
    {
        CovenantState.Met => T("Met|covenant"),
        CovenantState.Near => T("Near its bound"),
        CovenantState.Breached => T("Breached"),
        CovenantState.Waived => T("Waived"),
        _ => T("Untestable"),
    };

    public static Level? LevelOf(CovenantState state) => state switch
    {
        CovenantState.Met => Level.Ok,
        CovenantState.Near or CovenantState.Waived => Level.Watch,
        CovenantState.Breached => Level.Crisis,
        _ => null,
    };

    public static string Title(string name, string? lender) => lender is null ? name : $"{name} ({lender})";

    public static string Borrower(CovenantView covenant) => covenant.Group is { } group ? T("Group {0}", group) : covenant.BorrowerName;

    /// <summary>By name. Names that differ only in letter case are one lender.</summary>
    public static IEnumerable<string> LendersOf(IEnumerable<CovenantView> covenants) => covenants
        .Select(covenant => covenant.Lender)
        .OfType<string>()
        .Distinct(StringComparer.OrdinalIgnoreCase)
        .Order(StringComparer.CurrentCulture);

    /// <summary>Such as "Net debt to EBITDA ≤ 3.5".</summary>
    public static string Demand(CovenantTerms terms) => $"{Names.Of(terms.Measure)} {Bound(terms)}";

    /// <summary>With its sign, and to the last digit that was agreed.</summary>
    public static string Bound(CovenantTerms terms)
    {
        var sign = terms.Max is null ? '≥' : '≤';
        var number = IsInPercent(terms.Measure) ? $"{Show.Typed(terms.Bound * 100)}%" : Show.Typed(terms.Bound);
        return $"{sign}\u00A0{number.Replace('-', '−')}\u00A0{terms.Currency}".TrimEnd();
    }

    /// <summary>Whether the other pages show the measure in percent.</summary>
    public static bool IsInPercent(string? measure) => Units.Of(measure ?? "") == Unit.Return;

    public static string Schedule(CovenantTerms terms)
    {
        var often = terms.Frequency == Frequency.Quarterly ? T("Tested each quarter") : T("Tested each year, in Q{0}", terms.YearEnd);
        return terms switch
        {
            { From: { } from, To: { } to } => T("{0}, from {1} to {2}", often, Show.Period(from), Show.Period(to)),
            { From: { } from } => T("{0}, from {1}", often, Show.Period(from)),
            { To: { } to } => T("{0}, up to {1}", often, Show.Period(to)),
            _ => often,
        };
    }

    public static string Quarters(Waiver waiver) =>
        waiver.From == waiver.To ? Show.Period(waiver.From) : $"{Show.Period(waiver.From)} – {Show.Period(waiver.To)}";

    public static string Value(CovenantTerms terms, double? value, ValueState state = ValueState.Known) =>
        terms.Currency is { } currency ? Show.Money(value, currency) : Show.Indicator(Units.Of(terms.Measure), value, state);

    /// <summary>The share or, where the bound is 0 or less and there is none, the distance.</summary>
    public static string Headroom(CovenantTerms terms, CovenantResult test) =>
        terms.Bound > 0 || test.Distance is null ? Show.Percent(test.Headroom, 1) : Value(terms, test.Distance);

    public static string? InMoney(MoneyHeadroom? headroom)
    {
        if (headroom is null)
            return null;

        var figure = Names.Formula(headroom.Of);
        var amount = Show.Money(Math.Abs(headroom.Amount), headroom.Currency);
        return (headroom.May, IsPast: headroom.Amount.IsBelow(0)) switch
        {
            (MoneyMove.Fall, IsPast: false) => T("{0} may fall by {1}.", figure, amount),
            (MoneyMove.Fall, IsPast: true) => T("{0} is {1} too low.", figure, amount),
            (_, IsPast: false) => T("{0} may rise by {1}.", figure, amount),
            _ => T("{0} is {1} too high.", figure, amount),
        };
    }

    /// <summary>The headroom in money, why there is no value, and what else a reader must know of a test.</summary>
    public static string Remarks(CovenantResult test)
    {
        var lackingIn = test.MissingItems.Count > 0 ? test.MissingMembers : [];
        string?[] sentences =
        [
            Sentences.Of(test.Why),
            lackingIn.Count > 0 ? T("Lacking in: {0}.", string.Join(", ", lackingIn)) : null,
            InMoney(test.MoneyHeadroom),
            test.Annualised ? T("It rests on less than twelve months, scaled up.") : null,
            Doubt(test),
            test is { State: CovenantState.Waived, Waiver: { } waiver } ? T("Waiver: {0}", waiver.Reason) : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    /// <summary>An alert's covenant, with its value and bound in one quarter.</summary>
    public static string Reading(CovenantEvidence covenant, Quarter period, double? value, ValueState state) => T(
        "{0}: {1} is {2} in {3}, and must be {4}.",
        Title(covenant.Name, covenant.Lender), Names.Of(covenant.Terms.Measure), Value(covenant.Terms, value, state), Show.Period(period),
        Bound(covenant.Terms));

    /// <summary>The same for the quarter of its evidence, whose headroom is known.</summary>
    public static string AsRaised(CovenantEvidence covenant, Quarter period, double? value, ValueState state)
    {
        string?[] sentences =
        [
            Reading(covenant, period, value, state),
            covenant.Headroom is { } headroom ? T("The headroom is {0}.", Show.Percent(headroom, 1)) : null,
            InMoney(covenant.MoneyHeadroom),
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    public static string Verdict(LenderCompliance lender) => lender.Complies switch
    {
        false => T("Not in compliance. Breached: {0} of {1}.", lender.Count(CovenantState.Breached), lender.Rows.Count),
        null => T("Compliance cannot be confirmed. Untestable: {0} of {1}.", lender.Count(CovenantState.Untestable), lender.Rows.Count),
        true when lender.Count(CovenantState.Waived) is > 0 and var waived => T("In compliance, with waived breaches: {0}.", waived),
        true => T("In compliance."),
    };

    private static string? Doubt(CovenantResult test) => test switch
    {
        { FlaggedMembers.Count: > 0 } => T("It rests on flagged figures of {0}.", Sentences.FirstFew(test.FlaggedMembers)),
        { Flags.Count: > 0 } => T("It rests on flagged figures."),
        _ => null,
    };
}
