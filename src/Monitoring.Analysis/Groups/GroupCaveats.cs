namespace Monitoring.Analysis.Groups;

/// <summary>What makes a group's statement, or its changes since a year before, mislead although every sum is right.</summary>
public sealed record GroupCaveats
{
    /// <summary>If the quarter has no eliminations: the latest of the four quarters before it that has some.</summary>
    public Quarter? EliminatedOnlyIn { get; init; }

    /// <summary>The quarter of a year before, if it has a statement without eliminations, and this quarter has some.</summary>
    public Quarter? NotEliminatedIn { get; init; }

    /// <summary>Those that are consolidated now, and were not in the statement of a year before.</summary>
    public IReadOnlyList<GroupMember> Joined { get; init; } = [];

    /// <summary>Those that were consolidated in that statement, and are not now.</summary>
    public IReadOnlyList<GroupMember> Left { get; init; } = [];

    /// <param name="sheet">One of the accounts' worksheets. If it has gaps, there is no statement that could mislead.</param>
    public static GroupCaveats Of(GroupAccounts accounts, GroupWorksheet sheet)
    {
        if (sheet.Gaps.Count > 0)
            return new();

        var caveats = new GroupCaveats { EliminatedOnlyIn = LacksEliminations(sheet) ? RecentlyEliminated(accounts, sheet.Period) : null };
        var before = accounts.WorksheetAt(sheet.Period.YearBefore);
        if (before.Gaps.Count > 0)
            return caveats;

        return caveats with
        {
            NotEliminatedIn = sheet.Eliminations.Count > 0 && LacksEliminations(before) ? before.Period : null,
            Joined = [.. MembersOf(sheet).Except(MembersOf(before))],
            Left = [.. MembersOf(before).Except(MembersOf(sheet))],
        };
    }

    /// <summary>A member that is alone has nobody to deal with.</summary>
    private static bool LacksEliminations(GroupWorksheet sheet) => sheet.Eliminations.Count == 0 && sheet.Consolidated.Count > 1;

    private static Quarter? RecentlyEliminated(GroupAccounts accounts, Quarter period) =>
        accounts.EliminatedBefore(period) is { } latest && latest >= period.YearBefore ? latest : null;

    private static IEnumerable<GroupMember> MembersOf(GroupWorksheet sheet) => sheet.Consolidated.Select(position => position.Member);
}
