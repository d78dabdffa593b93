using Monitoring.Analysis.Groups;
using Monitoring.Import.Groups;
using Monitoring.Platform.Reports.Groups;
using Monitoring.Web.Text;

namespace Monitoring.Web.Groups;

/// <summary>Ownership and consolidation in the reader's words.</summary>
public static class GroupText
{
    public static IEnumerable<(string Value, string Name)> Kinds =>
        Enum.GetValues<EliminationKind>().Select(kind => (kind.ToString(), Name(kind)));

    public static WorksheetCaptions Captions => new()
    {
        Worksheet = T("Worksheet"),
        Eliminations = T("Eliminations"),
        Group = T("Group"),
        Unknown = T("Unknown"),
        Currency = T("Reports in"),
        ClosingRate = T("Closing rate"),
        AverageRate = T("Average rate"),
        EffectiveStake = T("Effective stake"),
        MinorityEquity = FigureName(Consolidation.MinorityEquityId),
        MinorityProfit = FigureName(Consolidation.MinorityProfitId),
        ItemName = item => Names.Of(item.Id),
    };

    public static string FigureName(string id) => id switch
    {
        Consolidation.MinorityEquityId => T("Minorities' part of equity"),
        Consolidation.MinorityProfitId => T("Minorities' part of net profit"),
        _ => Names.Of(id),
    };

    public static string Name(EliminationKind kind) => kind switch
    {
        EliminationKind.Trade => T("Trade debt"),
        EliminationKind.ShortLoan => T("Short-term loan"),
        EliminationKind.LongLoan => T("Long-term loan"),
        EliminationKind.Investment => T("Investment"),
        EliminationKind.Sales => T("Sales"),
        EliminationKind.Interest => T("Interest|on a loan"),
        _ => T("Dividends"),
    };

    public static (string From, string To) PartiesOf(EliminationKind kind) => kind switch
    {
        EliminationKind.Sales => (T("Seller"), T("Buyer")),
        EliminationKind.Investment or EliminationKind.Dividend => (T("Owner|of an enterprise"), T("Subsidiary")),
        _ => (T("Creditor"), T("Debtor")),
    };

    public static string Describe(Dealing dealing, ShownGroup group) =>
        $"{Name(dealing.Kind)}, {group.NameOf(dealing.From)} → {group.NameOf(dealing.To)}";

    public static string Eliminated(Dealing dealing, ShownGroup group) => T("Eliminated: {0}", Describe(dealing, group));

    public static string Describe(Ownership ownership, ShownGroup group)
    {
        IEnumerable<OwnershipLink> links = ownership.Links is [] ? [OwnershipLink.Whole] : ownership.Links;
        var parts = links.Select(link => Describe(link, group)).ToList();
        if (ownership.FirstQuarter is { } first)
            parts.Add($"{T("First quarter in the group")}: {Show.Period(first)}");
        if (ownership.LastQuarter is { } last)
            parts.Add($"{T("Last quarter in the group")}: {Show.Period(last)}");
        return string.Join(" · ", parts);
    }

    /// <summary>With enough decimals that a stake which gives control never looks like 50%.</summary>
    public static string Stake(decimal? stake)
    {
        if (stake is not { } known)
            return Show.Unknown;
        var rounded = Math.Round(known * 100, 2);
        return $"{Show.Typed(rounded is 0 or 50 or 100 ? known * 100 : rounded)}%";
    }

    /// <summary>Null for a member that is consolidated.</summary>
    public static string? StandingOf(GroupMemberView member) => member.Standing switch
    {
        null => T("Not in the group in this quarter"),
        MemberStanding.NotControlled => T("Not consolidated"),
        MemberStanding.Detached => T("Its owner is not in the group"),
        _ => null,
    };

    public static string WhyIncomplete(GroupPoint quarter) => quarter.Missing.Count > 0
        ? T("{0}: {1} of {2} members have yet to file", Show.Period(quarter.Period), quarter.Missing.Count, quarter.Consolidated)
        : T("{0} cannot be consolidated yet", Show.Period(quarter.Period));

    /// <summary>A sentence for each caveat. The group's page and the board pack both carry them.</summary>
    public static IEnumerable<string> Warnings(GroupCaveats caveats)
    {
        static string NamesOf(IEnumerable<GroupMember> members) => Sentences.FirstFew(members.Select(member => member.Name ?? member.Code));

        if (caveats.EliminatedOnlyIn is { } eliminated)
            yield return T("This quarter has no eliminations, although {0} has. Dealings between members count.", Show.Period(eliminated));
        if (caveats.NotEliminatedIn is { } gross)
            yield return T("{0} has no eliminations, so the changes may mislead.", Show.Period(gross));
        if (caveats.Joined.Count > 0)
            yield return T("Consolidated now but not a year before, so the changes may mislead: {0}.", NamesOf(caveats.Joined));
        if (caveats.Left.Count > 0)
            yield return T("Consolidated a year before but not now, so the changes may mislead: {0}.", NamesOf(caveats.Left));
    }

    private static string Describe(OwnershipLink link, ShownGroup group)
    {
        var owner = link.Owner is null ? T("Wholly the group's") : $"{group.NameOf(link.Owner)}, {Stake(link.Stake)}";
        return link.From is { } start ? T("From {0}: {1}", Show.Period(start), owner) : owner;
    }
}
