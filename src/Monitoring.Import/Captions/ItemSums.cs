using Monitoring.Analysis.Statements;
using Monitoring.Import.Tables;
using static Monitoring.Analysis.Statements.Item;

namespace Monitoring.Import.Captions;

/// <param name="Amount">In currency units, with the sign that its caption gives it.</param>
internal sealed record CaptionAmount(CaptionMeaning Meaning, decimal Amount, int Cell);

/// <summary>Makes one statement's items from its captions. A total wins over its parts, and without one the parts are added.</summary>
internal sealed class ItemSums
{
    private readonly List<CaptionAmount> amounts;
    private readonly Dictionary<Item, CaptionAmount> sums = [];

    public ItemSums(List<CaptionAmount> amounts)
    {
        this.amounts = amounts;
        foreach (var rivals in amounts.Where(amount => amount.Meaning.Companion == Companion.None).GroupBy(amount => amount.Meaning.Item))
            sums[rivals.Key] = Choose([.. rivals]);

        AddTradeReceivables();
        if (amounts.Find(amount => amount.Meaning.IsOutsideCurrentAssets) is { } bank)
            Add(CurrentAssets, bank.Amount);
        AddBackCurrentLiabilities();
        CompleteAssets();
        CompleteSources();
    }

    /// <summary>Two captions that each claim to be the whole of an item, and differ.</summary>
    public (CaptionAmount First, CaptionAmount Second)? Conflict { get; private set; }

    /// <summary>Each item's amount, with the first of the cells that gave it.</summary>
    public IReadOnlyDictionary<Item, CaptionAmount> Items => sums;

    private decimal? this[Item item] => sums.GetValueOrDefault(item)?.Amount;

    /// <summary>Null if the cell is blank or at fault.</summary>
    public static CaptionAmount? Read(CellReader cells, int cell, CaptionMeaning meaning, decimal unit) =>
        cells.Scaled(cell, meaning.Item, unit) is { } amount ? new(meaning, meaning.Signed(amount), cell) : null;

    private static decimal SumOfParts(IEnumerable<CaptionAmount> parts) =>
        parts.GroupBy(part => part.Meaning.Name).Sum(same => same.Where(part => part.Meaning.IsSubtotal == same.Any(IsSubtotal))
            .Select(part => part.Amount).Distinct().Sum());

    private static bool IsSubtotal(CaptionAmount part) => part.Meaning.IsSubtotal;

    /// <summary>Whether an amount is what a side of the balance sheet lacks.</summary>
    private static bool Fills(decimal gap, decimal? amount) => amount is { } known && Math.Abs(gap - known) < Math.Abs(gap) / 10;

    private CaptionAmount Choose(List<CaptionAmount> rivals)
    {
        var best = rivals.MinBy(rival => rival.Meaning.Rank)!;
        var equals = rivals.FindAll(rival => rival.Meaning.Rank == best.Meaning.Rank);
        if (best.Meaning.Precedence == Precedence.Part)
            return best with { Amount = SumOfParts(equals) };

        // Net assets include a minority interest, and the owners' equity does not.
        if (best.Meaning.Precedence == Precedence.Substitute && equals.Exists(rival => !rival.Meaning.IsOwnersShare))
            equals.RemoveAll(rival => rival.Meaning.IsOwnersShare);
        if (equals.Find(rival => rival.Amount != equals[0].Amount) is { } other)
            Conflict ??= (equals[0], other);
        return equals[0];
    }

    private decimal? CompanionAmount(Companion companion) => amounts.Find(amount => amount.Meaning.Companion == companion)?.Amount;

    private void Add(Item item, decimal amount)
    {
        if (sums.TryGetValue(item, out var sum))
            sums[item] = sum with { Amount = sum.Amount + amount };
    }

    private void AddTradeReceivables()
    {
        if (!sums.TryGetValue(TradeReceivables, out var trade) || sums.TryAdd(Receivables, trade))
            return;

        // A person who maps captions to receivables may have mapped their total.
        if (sums[Receivables].Meaning is { Precedence: Precedence.Part, IsMapped: false })
            Add(Receivables, trade.Amount);
    }

    private void AddBackCurrentLiabilities()
    {
        var rest = amounts.Find(amount => amount.Meaning.Companion == Companion.AssetsLessCurrentLiabilities);
        if (rest is not null && this[CurrentLiabilities] is { } due)
            sums.TryAdd(TotalAssets, rest with { Amount = rest.Amount + due });
    }

    private void CompleteAssets()
    {
        if (this[NoncurrentAssets] + this[CurrentAssets] is not { } sum)
            return;
        if (this[TotalAssets] is not { } total)
        {
            sums[TotalAssets] = sums[CurrentAssets] with { Amount = sum };
            return;
        }

        // Some ledgers list fixed assets beside the other non-current ones, and IFRS reports do so with assets held for sale.
        if (Fills(total - sum, CompanionAmount(Companion.AssetsForSale)))
            Add(CurrentAssets, CompanionAmount(Companion.AssetsForSale)!.Value);
        else if (total - sum == this[FixedAssets])
            Add(NoncurrentAssets, total - sum);
    }

    private void CompleteSources()
    {
        var liabilities = CompanionAmount(Companion.TotalLiabilities);
        var sections = this[CurrentLiabilities] + this[NoncurrentLiabilities];
        if (CompanionAmount(Companion.MinorityInterest) is { } minority && sums.TryGetValue(Equity, out var equity))
        {
            // Reports differ on whether "equity" includes it, so the balance decides where it can, and the caption where it cannot.
            var gap = this[TotalAssets] - equity.Amount - (liabilities ?? sections);
            var isLeftOut = gap is { } known ? Math.Abs(known - minority) < Math.Abs(known) : equity.Meaning.IsOwnersShare;
            if (isLeftOut)
                Add(Equity, minority);
        }

        var forSale = CompanionAmount(Companion.LiabilitiesForSale);
        if (this[TotalAssets] - this[Equity] - sections is { } rest && Fills(rest, forSale))
            Add(CurrentLiabilities, forSale!.Value);
    }
}
