using JasperFx.Events;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Filings.Statements;

/// <summary>Says that a body was made by editing the statement in force, so that what the body cannot hold is kept.</summary>
/// <param name="Of">When the statement that the person saw was recorded. Null if the period had none.</param>
public sealed record Correction(DateTimeOffset? Of)
{
    /// <summary>The statutory balance sheet has no line for these, so they can change without making any sum of its lines wrong.</summary>
    private static readonly Item[] OutsideTheBalance = [Item.Headcount, Item.MarketCap, Item.OverdueReceivables];

    private static readonly Finding SumsDropped = new(
        Severity.Notice,
        "line-sums-dropped",
        UserMessage.Of(
            "correction-dropped-line-sums",
            "The statement came from statutory forms, whose other lines may no longer agree with it, so they were dropped. "
            + "The borrower's class for banks needs them. To have it again, import the corrected forms."));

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

    /// <summary>What to tell of the things that the correction could not keep.</summary>
    internal static IEnumerable<Finding> NoticesOf(Statement? before, Statement? after)
    {
        if (before is null || after is null)
            return [];
        var lostSums = Item.Stored.ToArray().Any(item => item.IsLineSum && before.Amounts.Has(item) && !after.Amounts.Has(item));
        return lostSums ? [SumsDropped] : [];
    }

    /// <param name="stored">The statement that the form now starts from, if the period has one.</param>
    /// <param name="source">The event that brought it.</param>
    internal Answer<Filing> Complete(Filing typed, Statement? stored, IEvent? source)
    {
        if (source?.Timestamp != Of)
        {
            return Failure.Conflict(
                "statement-changed-meanwhile",
                "This period's statement changed while the form was open. Nothing was stored. Check the figures, and submit again.");
        }

        return stored is null ? typed : typed with { Statement = Corrected(stored, typed.Statement) };
    }

    private static Statement Corrected(Statement stored, Statement typed)
    {
        var amounts = WithOwnSpans(typed.Amounts, stored.Amounts);
        var changed = Item.All.ToArray()
            .Where(item => amounts[item] != stored.Amounts[item] || amounts.MonthsOf(item) != stored.Amounts.MonthsOf(item))
            .ToList();

        // Nothing shows which lines of a form a changed figure came from, so all the sums of that form's lines go.
        var balanceChanged = changed.Except(OutsideTheBalance).Any(item => !item.IsFlow);
        var resultsChanged = changed.Any(item => item.IsFlow && !item.IsCashFlow);
        bool IsReplaced(Item item) => !item.IsLineSum || (item.IsFlow ? resultsChanged : balanceChanged);

        return stored with
        {
            Amounts = stored.Amounts.Replacing(IsReplaced, amounts),
            Currency = typed.Currency,
            Name = typed.Name,
            Sector = typed.Sector,
        };
    }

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
