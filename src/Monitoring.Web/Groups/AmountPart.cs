using Monitoring.Analysis.Groups;

namespace Monitoring.Web.Groups;

/// <summary>One part of an opened amount, in this quarter and a year before.</summary>
/// <param name="Member">Its code, if the part is a member's.</param>
public sealed record AmountPart(string Name, string? Member, decimal? Now, decimal? Before)
{
    /// <summary>The members, the largest first, and then the eliminations. A part that one of the quarters lacks is 0 there.</summary>
    /// <param name="id">That of a figure, or of one of the minorities' amounts.</param>
    public static List<AmountPart> Of(ShownGroup group, string id)
    {
        var now = AmountBreakdown.Of(group.Sheet, id);
        var before = group.YearBefore is null ? null : AmountBreakdown.Of(group.Report.Accounts.WorksheetAt(group.Period.YearBefore), id);

        var members = now.Members.Keys.Union(before?.Members.Keys ?? []).Select(code => new AmountPart(
            group.NameOf(code), code, now.Members.GetValueOrDefault(code, 0), before?.Members.GetValueOrDefault(code, 0)));
        var eliminations = now.Eliminations.Keys.Union(before?.Eliminations.Keys ?? []).Select(dealing => new AmountPart(
            GroupText.Eliminated(dealing, group), Member: null, now.Eliminations.GetValueOrDefault(dealing),
            before?.Eliminations.GetValueOrDefault(dealing)));
        return [.. members.OrderByDescending(part => Math.Abs(part.Now ?? decimal.MaxValue)), .. eliminations];
    }
}
