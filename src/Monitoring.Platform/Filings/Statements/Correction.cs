using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Filings.Statements;

/// <summary>Says that a body was made by editing the statement in force, so that what the body cannot hold is kept.</summary>
/// <param name="Of">When the statement that the person saw was recorded. Null if the period had none.</param>
public sealed record Correction(DateTimeOffset? Of)
{
    /// <summary>
    /// A body has one span for the results and one for the cash flows, though a file may have given each flow its own. This is the
    /// one that stands for them: that of the first flow of the kind.
    /// </summary>
    /// <param name="monthsOf">Gives 0 for an item that is not a given flow.</param>
    public static int? MainSpan(Func<Item, int> monthsOf, bool ofCashFlows)
    {
        var spans = Item.All.ToArray().Where(item => item.IsCashFlow == ofCashFlows).Select(monthsOf);
        return spans.Where(months => months > 0).Cast<int?>().FirstOrDefault();
    }

    internal Answer<Filing> Complete(Filing typed, EnterpriseState state)
    {
        var period = typed.Statement.Period;
        var stored = state.Ledger[period];
        DateTimeOffset? recordedAt = stored is null ? null : state.Sources[period].Timestamp;
        if (recordedAt != Of)
        {
            return Failure.Conflict(
                "statement-changed-meanwhile",
                "This period's statement changed while the form was open. Nothing was stored. Check the figures, and submit again.");
        }

        return stored is null ? typed : typed with { Statement = Corrected(stored, typed.Statement) };
    }

    private static Statement Corrected(Statement stored, Statement typed) => stored with
    {
        Amounts = stored.Amounts.Replacing(_ => true, WithOwnSpans(typed.Amounts, stored.Amounts)),
        Currency = typed.Currency,
        Name = typed.Name,
        Sector = typed.Sector,
    };

    /// <summary>Each flow keeps the span that it was filed with, unless the span of its kind was changed.</summary>
    private static Amounts WithOwnSpans(Amounts typed, Amounts stored)
    {
        var amounts = new AmountsBuilder();
        foreach (var item in Item.All)
        {
            if (typed[item] is not { } amount)
                continue;
            var keepsSpan = stored.Has(item) && typed.MonthsOf(item) == MainSpan(stored.MonthsOf, item.IsCashFlow);
            amounts.Set(item, amount, keepsSpan ? stored.MonthsOf(item) : typed.MonthsOf(item));
        }

        return amounts.Build();
    }
}
