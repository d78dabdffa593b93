using Monitoring.Analysis.Currencies;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Covenants;

/// <summary>Tests one covenant's terms on one statement.</summary>
internal sealed class CovenantTester(CovenantTerms terms, Subject subject, ExchangeRates rates)
{
    private readonly double bound = (double)terms.Bound;
    private readonly bool isMax = terms.Max is not null;

    private Quarter Period => subject.Period;

    private FigureSet Figures => subject.Figures;

    private string OwnCurrency => subject.Timeline.Currency;

    public CovenantTest Test()
    {
        // Comparatives give a quarter figures, but a covenant is tested only on a statement.
        if (subject.Timeline.Enterprise.Ledger[Period] is null)
            return CovenantTest.WithoutStatement(Period);
        if (Ratio.Find(terms.Measure) is { } ratio)
            return TestRatio(ratio);
        if (Figure.Find(terms.Measure) is { } figure)
            return TestFigure(figure);

        // A later release may have stored a measure that this one lacks.
        var unknown = UserMessage.Of("covenant-measure-unknown", $"This release does not know the measure {terms.Measure}.");
        return CovenantTest.Untestable(Period, new Reason("unknown-measure", unknown, terms.Measure));
    }

    private CovenantTest TestRatio(Ratio ratio)
    {
        if (WhyUnusable([.. ratio.Terms]) is { } unusable)
            return CovenantTest.Untestable(Period, unusable);

        var value = subject[ratio];
        if (!value.IsKnown() && !HasNothingToCover(ratio))
            return CovenantTest.Untestable(Period, subject.ReasonFor(ratio)!);

        var isPast = isMax ? value.IsAbove(bound) : value.IsBelow(bound);
        return Judge(value, isPast) with
        {
            MoneyHeadroom = MoneyHeadroomOf(ratio),
            Reason = subject.ReasonFor(ratio),
            Annualised = ratio.Terms.Any(Figures.IsAnnualised),
        };
    }

    private CovenantTest TestFigure(Figure figure)
    {
        if (WhyUnusable(figure) is { } unusable)
            return CovenantTest.Untestable(Period, unusable);

        var currency = terms.IsOnMoney ? terms.Currency ?? OwnCurrency : OwnCurrency;
        var value = Figures[figure].OrUnknown();
        if (currency != OwnCurrency)
        {
            if (RateOf(OwnCurrency, figure) is not { } ownRate)
                return CovenantTest.Untestable(Period, Reason.NoCovenantRate(OwnCurrency, Period));
            if (RateOf(currency, figure) is not { } boundRate)
                return CovenantTest.Untestable(Period, Reason.NoCovenantRate(currency, Period));
            value = Translate(Figures[figure]!.Value, ownRate, boundRate);
        }

        var test = Judge(value, isPast: isMax ? value.IsAbove(bound) : value.IsBelow(bound));
        var towardsBreach = isMax ? MoneyMove.Rise : MoneyMove.Fall;
        return test with
        {
            MoneyHeadroom = terms.IsOnMoney ? new(figure.Id, towardsBreach, test.Distance!.Value, currency) : null,
            Annualised = Figures.IsAnnualised(figure),
        };
    }

    /// <summary>In decimals where they have the range, so that an amount which translates to exactly the bound is on it.</summary>
    private static double Translate(decimal amount, decimal fromRate, decimal toRate)
    {
        try
        {
            return (double)(amount * fromRate / toRate);
        }
        catch (OverflowException)
        {
            return (double)amount * (double)fromRate / (double)toRate;
        }
    }

    private decimal? RateOf(string currency, Figure figure)
    {
        var quarter = rates.For(currency, Period);
        return figure.IsFlow ? quarter.Average : quarter.Closing;
    }

    /// <summary>Names the items that are unknown, or else a flow on which the filings contradict each other.</summary>
    private Reason? WhyUnusable(params Term[] parts)
    {
        if (Reason.Missing(Figures, parts) is { } missing)
            return missing;
        var contradictory = parts.SelectMany(part => part.Inputs).FirstOrDefault(Figures.IsContradictory);
        return contradictory is null ? null : Reason.Contradictory(contradictory.Id);
    }

    /// <summary>
    /// A cover ratio has no value if both its sides are 0 or less. There is then no net debt to limit, or no interest to cover, so
    /// the covenant is met. A bound on the other side, which no lender sets, cannot be judged.
    /// </summary>
    private bool HasNothingToCover(Ratio ratio) => ratio.Degenerate == Degenerate.Cover && ratio.LowerIsBetter == isMax;

    private CovenantTest Judge(double value, bool isPast)
    {
        var headroom = HeadroomOf(value);
        var state = CovenantState.Met;
        if (isPast)
            state = CovenantState.Breached;
        else if (headroom.IsBelow(terms.Near))
            state = CovenantState.Near;

        return new(Period, state, value.FiniteOrNull(), ValueStates.Of(value))
        {
            Headroom = headroom.FiniteOrNull(),
            Distance = (isMax ? bound - value : value - bound).FiniteOrNull(),
        };
    }

    private double HeadroomOf(double value)
    {
        if (!bound.IsAbove(0))
            return Numbers.Unknown;
        if (isMax)
            return 1 - (value / bound);

        // For a value below 0 the formula would give more than 100%, as if the worst breach were the safest case.
        return value.IsAbove(0) ? 1 - (bound / value) : Numbers.Unknown;
    }

    /// <summary>Under a max, what supports a ratio is its denominator. Under a min, it is the numerator.</summary>
    private MoneyHeadroom? MoneyHeadroomOf(Ratio ratio)
    {
        if (ratio.MoneySides is not var (numerator, denominator))
            return null;

        var top = numerator.NumberIn(Figures);
        var bottom = denominator.NumberIn(Figures);
        if (isMax && bound.IsAbove(0) && top.IsAbove(0))
            return new($"{denominator}", MoneyMove.Fall, bottom - (top / bound), OwnCurrency);
        if (!bottom.IsAbove(0))
            return null;

        // With no net debt, no fall in EBITDA brings a breach, so the headroom is the debt that could be taken on.
        return isMax
            ? new($"{numerator}", MoneyMove.Rise, (bound * bottom) - top, OwnCurrency)
            : new($"{numerator}", MoneyMove.Fall, top - (bound * bottom), OwnCurrency);
    }
}
