using Monitoring.Analysis;
using Monitoring.Analysis.Groups;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Groups;
using Monitoring.Platform.Scoring.Groups;

namespace Monitoring.Platform.Reports.Groups;

/// <summary>One group as one snapshot has it. Routes and pages take what they show from here, so the two cannot disagree.</summary>
public sealed class GroupReport
{
    private readonly GroupState state;

    internal GroupReport(LoadedGroup group, Consolidation consolidation, int policyVersion)
    {
        state = group.State;
        Accounts = group.Accounts;
        Consolidation = consolidation;
        PolicyVersion = policyVersion;
    }

    public GroupAccounts Accounts { get; }

    public Consolidation Consolidation { get; }

    /// <summary>The latest quarter for which the group has a statement, or else for which a member has. Null if none has.</summary>
    public Quarter? LatestPeriod =>
        Consolidation.Enterprise.Ledger.Latest?.Period ?? Consolidation.Quarters.Max(quarter => (Quarter?)quarter.Period);

    private int PolicyVersion { get; }

    public MemberOwnership OwnershipOf(string member) => MemberOwnership.Of(state, member);

    public EliminationsView EliminationsOf(Quarter period) => EliminationsView.Of(state, Accounts.Name, period);

    public Answer<Assessment> Assess(Quarter period) => Consolidation.Assess(period) is { } assessment
        ? assessment with { PolicyVersion = PolicyVersion }
        : Incomplete(Accounts.WorksheetAt(period));

    /// <summary>A worksheet that has no gaps.</summary>
    public Answer<GroupWorksheet> WorksheetAt(Quarter period)
    {
        var sheet = Accounts.WorksheetAt(period);
        return sheet.Gaps.Count == 0 ? sheet : Incomplete(sheet);
    }

    private static Failure Incomplete(GroupWorksheet sheet)
    {
        const int CausesInDetail = 5;

        var causes = MessageArgument.List(sheet.Gaps.Take(CausesInDetail).Select(gap => gap.UserMessage), " ");
        var more = sheet.Gaps.Count - CausesInDetail;
        var failure = more > 0
            ? Failure.Conflict("group-incomplete-many", $"The group has no statement for {sheet.Period}. {causes} Further causes: {more}.")
            : Failure.Conflict("group-incomplete", $"The group has no statement for {sheet.Period}. {causes}");
        var extensions = new Dictionary<string, object?> { ["missing"] = GroupQuarter.Of(sheet).Missing, ["gaps"] = sheet.Gaps };
        return failure with { Extensions = extensions };
    }
}
