using Monitoring.Analysis.Documents;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Covenants;

/// <summary>Refuses terms that could not be tested, or never would be.</summary>
public static class CovenantCheck
{
    private const decimal LargestBound = 1e18m;

    /// <summary>Null if the terms are sound.</summary>
    public static Finding? Fault(this CovenantTerms terms) => BadBound(terms) ?? BadCurrency(terms) ?? BadQuarters(terms);

    private static Finding? BadBound(CovenantTerms terms)
    {
        if (Ratio.Find(terms.Measure) is null && Figure.Find(terms.Measure) is null)
        {
            return Refuse(
                "measure",
                UserMessage.Of("must-be-a-measure", "must be the id of a ratio or a figure, such as net_debt_to_ebitda or equity."));
        }

        if ((terms.Max is null) == (terms.Min is null))
            return Refuse("max", UserMessage.Of("one-covenant-bound-needed", "or min must be given, not both."));
        if (Math.Abs(terms.Bound) > LargestBound)
            return Refuse(terms.Max is null ? "min" : "max", UserMessage.Of("covenant-bound-too-large", "is too large for any statement."));
        if (terms.Near is not (>= 0 and < 1))
            return Refuse("near", UserMessage.Of("covenant-near-out-of-range", "must be 0 or more, and below 1, which is 100%."));
        return null;
    }

    private static Finding? BadCurrency(CovenantTerms terms)
    {
        if (terms.Currency is null)
            return null;
        if (!terms.IsOnMoney)
            return Refuse("currency", UserMessage.Of("covenant-currency-not-needed", "belongs only to a bound on an amount of money."));
        if (!Labels.IsCurrency(terms.Currency))
            return Refuse("currency", UserMessage.Of("covenant-currency-not-a-code", "must be a three-letter code such as UAH."));
        return null;
    }

    private static Finding? BadQuarters(CovenantTerms terms)
    {
        if (terms.YearEnd is < 1 or > 4)
            return Refuse("year_end", UserMessage.Of("covenant-year-end-out-of-range", "must be a quarter of the year, from 1 to 4."));
        if (terms is not { From: { } from, To: { } to })
            return null;
        if (to < from)
            return Refuse("to", UserMessage.Of("covenant-ends-before-start", $"must not be before the first quarter, {from}."));

        var firstYear = Enumerable.Range(0, 4).Select(offset => from + offset);
        if (terms.Frequency == Frequency.Yearly && !firstYear.Any(terms.IsTestedIn))
            return Refuse("to", UserMessage.Of("covenant-never-tested", "comes before the first yearly test, so there would be none."));
        return null;
    }

    private static Finding Refuse(string field, UserMessage fault) =>
        new(Severity.Refused, "invalid", FieldChecks.Sentence(field, fault), field);
}
