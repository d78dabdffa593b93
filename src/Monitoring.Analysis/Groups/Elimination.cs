using System.Text.Json.Serialization;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using static Monitoring.Analysis.Statements.Item;

namespace Monitoring.Analysis.Groups;

public enum EliminationKind
{
    Trade,
    ShortLoan,
    LongLoan,
    Investment,
    Sales,
    Interest,
    Dividend,
}

/// <summary>What an elimination is about, whatever its amount.</summary>
public readonly record struct Dealing(EliminationKind Kind, string From, string To);

/// <summary>A balance or a flow between two members, which the group's statement leaves out.</summary>
/// <param name="From">The creditor, seller or owner.</param>
/// <param name="To">The debtor, buyer or subsidiary.</param>
/// <param name="Amount">In the home currency. A flow is for twelve months.</param>
public sealed record Elimination(EliminationKind Kind, string From, string To, decimal Amount)
{
    [JsonIgnore]
    public Dealing Dealing => new(Kind, From, To);

    /// <summary>What it takes off the member <see cref="From"/>, and then what off the member <see cref="To"/>.</summary>
    internal (string Member, EliminationSide Side)[] Sides => Kind switch
    {
        EliminationKind.Trade =>
            Between(new([TradeReceivables, Receivables], [CurrentAssets, TotalAssets]), new([TradePayables], [CurrentLiabilities])),
        EliminationKind.ShortLoan =>
            Between(new([CurrentInvestments], [CurrentAssets, TotalAssets]), new([ShortTermDebt], [CurrentLiabilities])),
        EliminationKind.LongLoan =>
            Between(new([LongTermReceivables], [NoncurrentAssets, TotalAssets]), new([LongTermDebt], [NoncurrentLiabilities])),

        // There is no goodwill, so what an owner paid above its subsidiary's equity comes off the group's equity.
        EliminationKind.Investment => Between(new([NoncurrentAssets], [TotalAssets]), new([Equity], [], IsLimited: false)),
        EliminationKind.Sales => Between(new([Revenue], []), new([CostOfSales], [])),
        EliminationKind.Interest => Between(new([FinanceIncome], []), new([FinanceCosts], [])),
        _ => Between(new([InvestmentResult], [PretaxProfit, NetProfit]), new([], [])),
    };

    /// <summary>Whether it is taken off that item of the group's statement.</summary>
    public bool Reduces(Item item) => Sides.Any(party => party.Side.Reduced.Contains(item));

    /// <summary>What is wrong with it whatever its members report, or null.</summary>
    /// <param name="index">Its place in its list.</param>
    public EliminationFault? Fault(int index)
    {
        if (From == To)
            return new(index, "to", To, UserMessage.Of("elimination-one-member", "An elimination is between two different members."));
        if (Amount is <= 0 or > AmountsBuilder.Limit)
            return new(index, "amount", From, UserMessage.Of("elimination-amount", "The amount must be above 0, with 21 digits at most."));
        return null;
    }

    private (string, EliminationSide)[] Between(EliminationSide from, EliminationSide to) => [(From, from), (To, to)];
}

/// <summary>What an elimination takes off one of its two members.</summary>
/// <param name="Totals">Those that the items are part of, the nearest first.</param>
internal sealed record EliminationSide(Item[] Items, Item[] Totals, bool IsLimited = true)
{
    public Item[] Reduced => [.. Items, .. Totals];

    /// <summary>The member's items that the elimination may not exceed. If it reports none, their nearest total stands in.</summary>
    public IEnumerable<Item> LimitsIn(MemberStatement statement)
    {
        if (!IsLimited)
            return [];

        var reported = Array.FindAll(Items, item => statement[item] is not null);
        return reported.Length > 0 ? reported : Totals.Where(total => statement[total] is not null).Take(1);
    }
}
