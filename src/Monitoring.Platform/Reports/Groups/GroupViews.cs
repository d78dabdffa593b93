using System.Text.Json.Serialization;
using Monitoring.Analysis;
using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Groups;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Filings.Groups;

namespace Monitoring.Platform.Reports.Groups;

/// <summary>A group in one quarter, in brief.</summary>
/// <param name="Consolidated">The number of members that are added.</param>
/// <param name="Risk">Null if the group has no statement.</param>
/// <param name="Missing">The consolidated members that have no statement.</param>
/// <param name="Gaps">Every reason why the group has no statement.</param>
public sealed record GroupPoint(
    Quarter Period, int Consolidated, Risk? Risk, decimal? MinorityEquity, decimal? MinorityProfit, IReadOnlyList<string> Missing,
    IReadOnlyList<GroupGap> Gaps)
{
    /// <summary>The consolidated members whose figures rest on an open flag. Empty if the group has no statement.</summary>
    public IReadOnlyList<string> FlaggedMembers { get; init; } = [];

    /// <summary>In a series, the values of the group's figures, by id. Null if it has no statement.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, decimal?>? Figures { get; init; }

    /// <summary>In a series, its ratios likewise.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, RatioResult>? Ratios { get; init; }

    public static GroupPoint Of(Consolidation group, GroupQuarter quarter)
    {
        var risk = group.RiskAt(quarter.Period) is { } figures ? Risk.Of(figures) : null;
        return new GroupPoint(
            quarter.Period, quarter.Consolidated, risk, quarter.MinorityEquity, quarter.MinorityProfit, quarter.Missing, quarter.Gaps)
        {
            FlaggedMembers = quarter.FlaggedMembers,
        };
    }
}

/// <param name="Members">The number of enterprises with the group's label.</param>
/// <param name="Latest">The latest quarter for which the group has a statement.</param>
/// <param name="Incomplete">The latest quarter for which a member has a statement, if the group has none for it.</param>
public sealed record GroupSummary(string Name, int Members, GroupPoint? Latest, GroupPoint? Incomplete)
{
    internal static GroupSummary Of(Consolidation group)
    {
        var latest = group.Quarters.LastOrDefault(quarter => quarter.HasStatement);
        var incomplete = group.Quarters is [.., { HasStatement: false } last] ? last : null;
        return new GroupSummary(
            group.Name,
            group.MemberCount,
            latest is null ? null : GroupPoint.Of(group, latest),
            incomplete is null ? null : GroupPoint.Of(group, incomplete));
    }
}

/// <summary>A group and its members in one quarter.</summary>
/// <param name="Periods">The quarters for which a member has a statement, oldest first.</param>
/// <param name="Quarter">Null if no quarter was asked for, and no member has a statement.</param>
/// <param name="Members">Those that belong in the quarter, each followed by those that it owns. Then those that do not belong.</param>
public sealed record GroupView(
    string Name, string Currency, IReadOnlyList<Quarter> Periods, GroupPoint? Quarter, IReadOnlyList<GroupMemberView> Members)
{
    /// <param name="period">Unless set, the latest for which the group has a statement, or else a member has.</param>
    public static GroupView Of(GroupReport report, Quarter? period)
    {
        var group = report.Consolidation;
        var periods = group.Quarters.Select(quarter => quarter.Period).ToList();
        period ??= report.LatestPeriod;
        var sheet = period is null ? null : report.Accounts.WorksheetAt(period.Value);

        var positions = sheet?.Positions ?? [];
        var belonging = positions.Select(position => GroupMemberView.Of(report, position, sheet!));
        var others = report.Accounts.Members
            .Except(positions.Select(position => position.Member))
            .OrderBy(member => member.Code, StringComparer.Ordinal)
            .Select(member => GroupMemberView.Of(report, member));
        var point = sheet is null ? null : GroupPoint.Of(group, GroupQuarter.Of(sheet));
        return new GroupView(group.Name, report.Accounts.Currency, periods, point, [.. belonging, .. others]);
    }
}

/// <summary>One enterprise with the group's label. The fields that depend on the quarter are null if it does not belong in it.</summary>
/// <param name="Currency">That of its own statements.</param>
/// <param name="Ownership">All that has been set, for every quarter.</param>
public sealed record GroupMemberView(string Code, string? Name, string Currency, bool Closed, MemberOwnership Ownership)
{
    public MemberStanding? Standing { get; init; }

    public string? Owner { get; init; }

    public decimal? Stake { get; init; }

    /// <summary>The product of the stakes up the chain.</summary>
    public decimal? EffectiveStake { get; init; }

    /// <summary>The number of members above it.</summary>
    public int? Depth { get; init; }

    /// <summary>Its own rating and money at risk. Null if it has no statement for the quarter.</summary>
    public Risk? Risk { get; init; }

    /// <summary>The kinds of the open flags under its own rating.</summary>
    public IReadOnlyList<FlagKind> Flags { get; init; } = [];

    /// <summary>Its part of the consolidated members' total assets, before eliminations.</summary>
    public double? AssetsShare { get; init; }

    /// <summary>Likewise of their revenue.</summary>
    public double? RevenueShare { get; init; }

    internal static GroupMemberView Of(GroupReport report, GroupMember member) =>
        new(member.Code, member.Name, member.Currency, member.IsClosed, report.OwnershipOf(member.Code));

    internal static GroupMemberView Of(GroupReport report, MemberPosition position, GroupWorksheet sheet) =>
        Of(report, position.Member) with
        {
            Standing = position.Standing,
            Owner = position.Link.Owner,
            Stake = position.Link.Stake,
            EffectiveStake = position.EffectiveStake,
            Depth = position.Depth,
            Risk = position.Member[sheet.Period] is { } statement ? Risk.Of(statement.Risk) : null,
            Flags = position.Member[sheet.Period]?.Risk.Flags.Kinds ?? [],
            AssetsShare = sheet.ShareOf(position, Item.TotalAssets),
            RevenueShare = sheet.ShareOf(position, Item.Revenue),
        };
}
