using Monitoring.Analysis;
using Monitoring.Analysis.Covenants;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Alerting.Covenants;

/// <summary>A covenant as it is sent. A field that is left out keeps its value in a change, and has its default otherwise.</summary>
/// <param name="Enterprise">The borrower's code, unless it is a group. It cannot change.</param>
/// <param name="Group">The borrower's name, if it is a group. It cannot change.</param>
/// <param name="Name">The facility, such as "Term loan".</param>
/// <param name="Lender">"" removes it.</param>
/// <param name="Measure">The id of a ratio, an item or a derived figure.</param>
/// <param name="Max">The most that the measure may be. In a change, it replaces a min.</param>
/// <param name="Min">The least that the measure may be. In a change, it replaces a max.</param>
/// <param name="Currency">That of a bound on an amount of money: the one that the borrower reports in, unless set.</param>
/// <param name="Near">A covenant that is met with less headroom than this is near: 0.15 unless set.</param>
/// <param name="From">Its first quarter, such as 2024Q1. Unless set, it covers all past quarters. "" removes it.</param>
/// <param name="To">Its last quarter. "" removes it.</param>
/// <param name="Frequency">quarterly unless set.</param>
/// <param name="YearEnd">The quarter of the year in which a yearly covenant is tested: 4 unless set.</param>
/// <param name="Version">In a change, the version that was edited. Without it, the change is made to any version.</param>
public sealed record CovenantBody(
    string? Enterprise = null, string? Group = null, string? Name = null, string? Lender = null, string? Measure = null,
    decimal? Max = null, decimal? Min = null, string? Currency = null, double? Near = null, string? From = null, string? To = null,
    Frequency? Frequency = null, int? YearEnd = null, long? Version = null)
{
    /// <summary>The borrower that it names. Null unless it names exactly one.</summary>
    internal CaseSubject? Borrower => (Enterprise, Labels.Tidy(Group)) switch
    {
        ({ } code, null) => new(SubjectKind.Enterprise, code),
        (null, { } group) => new(SubjectKind.Group, group),
        _ => null,
    };

    /// <summary>Null if the covenant is one that a command could have made.</summary>
    internal static Finding? FaultOf(Covenant covenant)
    {
        if (string.IsNullOrWhiteSpace(covenant.Name))
        {
            var message = UserMessage.Of("covenant-name-missing", "name must be given: the facility, such as Term loan.");
            return new(Severity.Refused, "invalid", message, "name");
        }

        return Labels.CheckLength("name", covenant.Name) ?? Labels.CheckLength("lender", covenant.Lender) ?? covenant.Terms.Fault();
    }

    /// <summary>Null if the text is a quarter, or is not given.</summary>
    internal static Failure? CheckQuarter(string field, string? text) => string.IsNullOrEmpty(text) || Quarter.TryParse(text, out _)
        ? null
        : Failure.Invalid(field, "covenant-quarter-invalid", $"{field} must be a quarter such as 2024Q4.");

    /// <param name="current">For a new covenant, one that has only its id and borrower.</param>
    /// <param name="borrowersCurrency">That of a bound on money, if neither the body nor the covenant names one.</param>
    internal Answer<Covenant> ApplyTo(Covenant current, string borrowersCurrency)
    {
        if ((Enterprise ?? Group) is not null && Borrower != current.Borrower)
        {
            return Failure.Invalid(
                Enterprise is null ? "group" : "enterprise", "covenant-borrower-fixed",
                "A covenant's enterprise or group cannot change. Make a new covenant.");
        }

        if ((CheckQuarter("from", From) ?? CheckQuarter("to", To)) is { } badQuarter)
            return badQuarter;

        var covenant = current with
        {
            Name = Name is null ? current.Name : Labels.Tidy(Name) ?? "",
            Lender = Lender is null ? current.Lender : Labels.Tidy(Lender),
            Terms = ApplyTo(current.Terms, borrowersCurrency),
        };
        return FaultOf(covenant) is { } fault ? Failure.Invalid([fault]) : covenant;
    }

    private static Quarter? QuarterOf(string? text, Quarter? current) => text switch
    {
        null => current,
        "" => null,
        _ => Quarter.Parse(text),
    };

    private CovenantTerms ApplyTo(CovenantTerms current, string borrowersCurrency)
    {
        var keepsBound = Max is null && Min is null;
        var terms = current with
        {
            Measure = Measure ?? current.Measure,
            Max = keepsBound ? current.Max : Max,
            Min = keepsBound ? current.Min : Min,
            Near = Near ?? current.Near,
            From = QuarterOf(From, current.From),
            To = QuarterOf(To, current.To),
            Frequency = Frequency ?? current.Frequency,
            YearEnd = YearEnd ?? current.YearEnd,
        };

        // The currency is stored, so that the bound keeps its meaning if the borrower later reports in another.
        var unlessSent = terms.IsOnMoney ? current.Currency ?? borrowersCurrency : null;
        return terms with { Currency = Labels.Tidy(Currency) ?? unlessSent };
    }
}
