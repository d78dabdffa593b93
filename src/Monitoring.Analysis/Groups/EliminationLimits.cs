using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Groups;

/// <summary>Why one of a quarter's eliminations cannot be made.</summary>
/// <param name="Index">Its place in the list, from 0.</param>
/// <param name="Field">from, to or amount.</param>
public sealed record EliminationFault(int Index, string Field, string Member, UserMessage Message);

/// <summary>
/// Compares eliminations with their members' statements. It runs when they are entered, and again at each consolidation, because a
/// restatement, a rate or a change of ownership can make them wrong later.
/// </summary>
internal static class EliminationLimits
{
    /// <summary>People type a translated amount to the cent, which may be this much above the exact one.</summary>
    private const decimal Rounding = 0.005m;

    /// <summary>A member that has no statement or no rate yet sets no limit. Each elimination has one fault at most.</summary>
    public static List<EliminationFault> Check(Quarter period, IReadOnlyList<Elimination> entries, IEnumerable<MemberPosition> positions)
    {
        var members = positions.ToDictionary(position => position.Member.Code);
        var taken = LimitedItems(period, entries, members).ToDictionary(limit => limit, _ => 0m);
        var faults = new List<EliminationFault>();
        foreach (var (index, entry) in entries.Index())
        {
            var fault = entry.Fault(index)
                ?? CheckParty(index, "from", entry.From, period, members)
                ?? CheckParty(index, "to", entry.To, period, members)
                ?? CheckAmount(index, entry, period, members, taken);
            if (fault is not null)
            {
                faults.Add(fault);
                continue;
            }

            foreach (var limit in ReducedBy(entry).Where(taken.ContainsKey))
                taken[limit] += entry.Amount;
        }

        return faults;
    }

    /// <summary>An item that limits one elimination limits all that are taken off it, so their order does not matter.</summary>
    private static IEnumerable<(string Member, Item Item)> LimitedItems(
        Quarter period, IReadOnlyList<Elimination> entries, Dictionary<string, MemberPosition> members)
    {
        var limits =
            from party in entries.SelectMany(entry => entry.Sides)
            let statement = members.GetValueOrDefault(party.Member)?.Member[period]
            where statement is not null
            from item in party.Side.LimitsIn(statement)
            select (party.Member, item);
        return limits.Distinct();
    }

    private static IEnumerable<(string Member, Item Item)> ReducedBy(Elimination entry) =>
        entry.Sides.SelectMany(party => party.Side.Reduced.Select(item => (party.Member, item)));

    private static EliminationFault? CheckParty(
        int index, string field, string code, Quarter period, Dictionary<string, MemberPosition> members)
    {
        var message = members.GetValueOrDefault(code) switch
        {
            null => UserMessage.Of(
                "elimination-party-not-member", $"An elimination names '{code}', which is not a member of the group in {period}."),
            { Standing: MemberStanding.NotControlled } => UserMessage.Of(
                "elimination-party-not-consolidated", $"An elimination names '{code}', which is not consolidated in {period}."),
            _ => null,
        };
        return message is null ? null : new EliminationFault(index, field, code, message);
    }

    private static EliminationFault? CheckAmount(
        int index, Elimination entry, Quarter period, Dictionary<string, MemberPosition> members, Dictionary<(string, Item), decimal> taken)
    {
        foreach (var (member, item) in ReducedBy(entry).Where(taken.ContainsKey))
        {
            var own = members[member].Member[period]![item];
            var total = taken[(member, item)] + entry.Amount;
            if (total <= own + Rounding)
                continue;

            var message = UserMessage.Of(
                "elimination-over-limit",
                $"The eliminations take {Wording.Show(total)} off {Wording.Caption(item)} of '{member}', "
                + $"which is only {Wording.Show(own)} in {period}.");
            return new EliminationFault(index, "amount", member, message);
        }

        return null;
    }
}
