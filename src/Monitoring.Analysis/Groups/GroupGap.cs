using System.Text.Json.Serialization;
using Monitoring.Analysis.Messages;

namespace Monitoring.Analysis.Groups;

public enum GapKind
{
    /// <summary>A consolidated member has no statement for the quarter.</summary>
    Statement,

    /// <summary>A consolidated member's currency lacks the closing or the average rate.</summary>
    Rate,

    /// <summary>A member's owner is not a member in the quarter.</summary>
    Owner,

    /// <summary>An elimination exceeds its limit, or names an enterprise that is not consolidated.</summary>
    Elimination,

    /// <summary>No member is consolidated in the quarter.</summary>
    Members,

    /// <summary>An amount is beyond what can be computed with.</summary>
    Size,
}

/// <summary>One reason why a group has no statement for a quarter.</summary>
/// <param name="Member">The code of the member that it is about, if it is about one.</param>
public sealed record GroupGap(GapKind Kind, string? Member, [property: JsonIgnore] UserMessage UserMessage)
{
    public string Message => UserMessage.Text;

    /// <summary>For a missing rate: the currency that lacks it.</summary>
    public string? Currency { get; init; }

    internal static GroupGap NoMembers(Quarter period) =>
        new(GapKind.Members, null, UserMessage.Of("group-no-members", $"No member of the group is consolidated in {period}."));

    internal static GroupGap TooLarge(Quarter period) => new(
        GapKind.Size, null,
        UserMessage.Of("group-too-large", $"The group's amounts for {period} are too large. Check the members' units and the rates."));

    /// <summary>Null if nothing about the member keeps the group from having a statement.</summary>
    internal static GroupGap? Of(MemberPosition position, Quarter period)
    {
        var code = position.Member.Code;
        if (position is { Standing: MemberStanding.Detached, Depth: 0 })
        {
            var message = UserMessage.Of(
                "group-owner-absent",
                $"'{code}' is owned by '{position.Link.Owner}', which is not in the group in {period}. "
                + $"Give it another owner, or change the quarters in which they belong.");
            return new(GapKind.Owner, code, message);
        }

        if (!position.IsConsolidated)
            return null;

        return position.Member[period] switch
        {
            null => new(GapKind.Statement, code, UserMessage.Of("group-member-not-filed", $"'{code}' has no statement for {period}.")),
            { HasRates: false } statement => NoRate(position.Member, statement, period),
            { IsTooLarge: true } => TooLarge(period) with { Member = code },
            _ => null,
        };
    }

    private static GroupGap NoRate(GroupMember member, MemberStatement statement, Quarter period)
    {
        var message = statement.Rates.Closing is null
            ? UserMessage.Of(
                "group-no-closing-rate", $"'{member.Code}' reports in {member.Currency}, which has no closing rate for {period}.")
            : UserMessage.Of(
                "group-no-average-rate",
                $"'{member.Code}' reports in {member.Currency}, which has no average rate for {period}. "
                + $"That needs a rate in each of the last four quarters.");
        return new(GapKind.Rate, member.Code, message) { Currency = member.Currency };
    }
}
