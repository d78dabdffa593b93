using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Groups;

/// <summary>The consolidation of one quarter: each member's translated amounts, less the eliminations. Null is unknown.</summary>
public sealed class GroupWorksheet
{
    private readonly decimal[] eliminated = new decimal[Item.All.Length];
    private readonly decimal?[] totals = new decimal?[Item.All.Length];

    internal GroupWorksheet(Quarter period, IReadOnlyList<MemberPosition> positions, IReadOnlyList<Elimination> eliminations)
    {
        Period = period;
        Positions = positions;
        Consolidated = [.. positions.Where(position => position.IsConsolidated)];
        Eliminations = eliminations;
        foreach (var entry in eliminations)
        {
            foreach (var item in entry.Sides.SelectMany(party => party.Side.Reduced))
                eliminated[item.Index] += entry.Amount;
        }

        var gaps = FindGaps();
        if (gaps.Count == 0)
            AddUp();
        if (totals.Any(total => total is > AmountsBuilder.Limit or < -AmountsBuilder.Limit))
        {
            gaps.Add(GroupGap.TooLarge(period));
            Array.Clear(totals);
        }

        Gaps = gaps;
    }

    public Quarter Period { get; }

    /// <inheritdoc cref="GroupAccounts.PositionsAt"/>
    public IReadOnlyList<MemberPosition> Positions { get; }

    /// <summary>Those of <see cref="Positions"/> that are added.</summary>
    public IReadOnlyList<MemberPosition> Consolidated { get; }

    public IReadOnlyList<Elimination> Eliminations { get; }

    /// <summary>Why the group has no statement. Empty if it has one.</summary>
    public IReadOnlyList<GroupGap> Gaps { get; }

    /// <summary>The part of the group's equity that belongs to others.</summary>
    public decimal? MinorityEquity => Gaps.Count > 0 ? null : SumOf(MinorityEquityByMember());

    /// <summary>The part of the group's net profit that belongs to others.</summary>
    public decimal? MinorityProfit => Gaps.Count > 0 ? null : SumOf(MinorityProfitByMember());

    /// <summary>The group's amount of one of <see cref="Item.All"/>.</summary>
    public decimal? this[Item item] => totals[item.Index];

    /// <summary>What the eliminations take off the item.</summary>
    public decimal Eliminated(Item item) => eliminated[item.Index];

    /// <summary>The codes of the consolidated members whose amount of the item is unknown.</summary>
    public IEnumerable<string> Lacking(Item item) =>
        Consolidated.Where(position => position.Member[Period]?[item] is null).Select(position => position.Member.Code);

    /// <summary>A member's part of the item before eliminations. Null unless it is consolidated, and the sum is above 0.</summary>
    public double? ShareOf(MemberPosition position, Item item)
    {
        var sum = this[item] + Eliminated(item);
        if (sum is not > 0 || !position.IsConsolidated)
            return null;
        return (double?)position.Member[Period]![item] / (double)sum;
    }

    /// <summary>Whether a member's amount is a shorter span scaled up to twelve months.</summary>
    public bool IsAnnualised(Item item) =>
        this[item] is not null && Consolidated.Any(position => position.Member[Period]!.IsAnnualised(item));

    internal Dictionary<string, decimal?> MinorityEquityByMember() => MinorityPartsOf(Item.Equity, EliminationKind.Investment);

    internal Dictionary<string, decimal?> MinorityProfitByMember() => MinorityPartsOf(Item.NetProfit, EliminationKind.Dividend);

    /// <summary>The group's statement. Null if there are <see cref="Gaps"/>.</summary>
    internal Statement? ToStatement(string currency)
    {
        if (Gaps.Count > 0)
            return null;

        var builder = new AmountsBuilder();
        foreach (var item in Item.All)
        {
            if (this[item] is { } total)
                builder.Set(item, total, spanMonths: 12);
        }

        return new Statement(Period, builder.Build()) { Currency = currency };
    }

    private static decimal? SumOf(Dictionary<string, decimal?> parts) => parts.ContainsValue(null) ? null : parts.Values.Sum();

    private List<GroupGap> FindGaps()
    {
        var gaps = Positions.Select(position => GroupGap.Of(position, Period)).OfType<GroupGap>().ToList();
        if (gaps.Count == 0 && Consolidated.Count == 0)
            gaps.Add(GroupGap.NoMembers(Period));

        var faults = EliminationLimits.Check(Period, Eliminations, Positions);
        gaps.AddRange(faults.Select(fault => new GroupGap(GapKind.Elimination, fault.Member, fault.Message)).Distinct());
        return gaps;
    }

    private void AddUp()
    {
        MemberStatement[] statements = [.. Consolidated.Select(position => position.Member[Period]!)];
        foreach (var item in Item.All)
        {
            decimal? total = 0m;
            for (var i = 0; i < statements.Length && total is not null; i++)
                total += statements[i][item];
            totals[item.Index] = total - eliminated[item.Index];
        }
    }

    /// <param name="held">What a member holds in other members, or has received from them, is not its own to share.</param>
    private Dictionary<string, decimal?> MinorityPartsOf(Item item, EliminationKind held)
    {
        var heldBy = Eliminations.Where(entry => entry.Kind == held).ToLookup(entry => entry.From, entry => entry.Amount);
        var parts = new Dictionary<string, decimal?>();
        foreach (var position in Consolidated.Where(position => position.EffectiveStake < 1))
        {
            var own = position.Member[Period]![item] - heldBy[position.Member.Code].Sum();
            var part = (1 - position.EffectiveStake) * own;
            parts[position.Member.Code] = part is { } amount ? Math.Round(amount, MemberStatement.Decimals) : null;
        }

        return parts;
    }
}
