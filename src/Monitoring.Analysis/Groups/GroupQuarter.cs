using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Groups;

/// <summary>What is known of a group in one quarter, besides its statement.</summary>
/// <param name="Consolidated">The number of members that are added.</param>
/// <param name="Gaps">Why it has no statement. Empty if it has one.</param>
/// <param name="Lacking">For each unknown item's id, the members that lack it. Empty if there is no statement.</param>
/// <param name="Annualised">The ids of the flows that a member gave for a shorter span, which was scaled up.</param>
/// <param name="Exposure">The sum of the members' exposures, if a person has entered one. Otherwise the group's liabilities count.</param>
public sealed record GroupQuarter(
    Quarter Period,
    int Consolidated,
    IReadOnlyList<GroupGap> Gaps,
    decimal? MinorityEquity,
    decimal? MinorityProfit,
    IReadOnlyDictionary<string, IReadOnlyList<string>> Lacking,
    IReadOnlyList<string> Annualised,
    decimal? Exposure)
{
    public bool HasStatement => Gaps.Count == 0;

    /// <summary>The codes of the consolidated members that have no statement.</summary>
    public IReadOnlyList<string> Missing => [.. Gaps.Where(gap => gap.Kind == GapKind.Statement).Select(gap => gap.Member!)];

    /// <summary>The open flags of the consolidated members, each naming its member. Empty if there is no statement.</summary>
    public IReadOnlyList<Flag> Flags { get; init; } = [];

    /// <summary>The codes of the members that have those flags.</summary>
    public IReadOnlyList<string> FlaggedMembers => [.. Flags.Select(flag => flag.Member!).Distinct()];

    public static GroupQuarter Of(GroupWorksheet sheet)
    {
        var items = sheet.Gaps.Count == 0 ? Item.All.ToArray() : [];
        var lacking = items
            .Where(item => sheet[item] is null)
            .ToDictionary(item => item.Id, IReadOnlyList<string> (item) => [.. sheet.Lacking(item)]);
        var annualised = items.Where(item => item.IsFlow && sheet.IsAnnualised(item)).Select(item => item.Id);
        return new GroupQuarter(
            sheet.Period, sheet.Consolidated.Count, sheet.Gaps, sheet.MinorityEquity, sheet.MinorityProfit, lacking, [.. annualised],
            EnteredExposureOf(sheet))
        {
            Flags = sheet.Gaps.Count == 0 ? [.. sheet.Consolidated.SelectMany(position => FlagsOf(position.Member, sheet.Period))] : [],
        };
    }

    private static IEnumerable<Flag> FlagsOf(GroupMember member, Quarter period) =>
        member[period]!.Flags.Select(flag => flag with { Member = member.Code });

    private static decimal? EnteredExposureOf(GroupWorksheet sheet)
    {
        if (sheet.Gaps.Count > 0)
            return null;

        var risks = sheet.Consolidated.Select(position => position.Member[sheet.Period]!.Risk).ToList();
        return risks.Exists(risk => risk.HasEnteredExposure) ? (decimal?)MoneyTotals.Of(risks).Exposure : null;
    }
}
