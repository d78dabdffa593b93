using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Alerting.Cases;

/// <summary>Each filter that is set must match.</summary>
/// <param name="Status">open or closed.</param>
/// <param name="Mine">Whether the caller is the owner. A key owns no cases.</param>
/// <param name="Owner">The owner's id.</param>
/// <param name="Kind">enterprise, group, cohort or cell.</param>
/// <param name="Sector">A NACE or KVED class, division or section letter, a sector's text, or a cohort's id.</param>
/// <param name="Search">Part of a code or name, whatever its letter case and accents.</param>
/// <param name="MinMoneyAtRisk">The least money at risk. A case whose money is unknown does not match.</param>
/// <param name="Sort">money (the default) puts the greatest first, due the earliest, and name starts with A.</param>
/// <param name="Reverse">Turns the order round. Unknown values stay last.</param>
public sealed record CaseFilter(
    [FromQuery(Name = "status")] string? Status = null,
    [FromQuery(Name = "mine")] bool? Mine = null,
    [FromQuery(Name = "owner")] string? Owner = null,
    [FromQuery(Name = "overdue")] bool? Overdue = null,
    [FromQuery(Name = "unassigned")] bool? Unassigned = null,
    [FromQuery(Name = "kind")] string? Kind = null,
    [FromQuery(Name = "enterprise")] string? Enterprise = null,
    [FromQuery(Name = "sector")] string? Sector = null,
    [FromQuery(Name = "group")] string? Group = null,
    [FromQuery(Name = "search")] string? Search = null,
    [FromQuery(Name = "min_money_at_risk")] double? MinMoneyAtRisk = null,
    [FromQuery(Name = "sort")] string? Sort = null,
    [FromQuery(Name = "reverse")] bool Reverse = false)
{
    private enum Order
    {
        Money,
        Due,
        Name,
    }

    /// <summary>The greatest money at risk first. A null sorts below every number, so unknown money comes last.</summary>
    internal static IOrderedEnumerable<CaseView> ByMoney(IEnumerable<CaseView> cases) =>
        cases.OrderByDescending(view => view.MoneyAtRisk).ThenBy(view => view.Subject.Id, StringComparer.Ordinal);

    /// <summary>Whether only open cases match, or only closed ones. Null for both.</summary>
    internal bool? WantsOpen() => Parameters.Choice<CaseStatus>("status", Status) is { } status ? status == CaseStatus.Open : null;

    /// <summary>The test is not for use from several threads.</summary>
    internal Predicate<ListedCase> TestFor(Caller caller, CaseMoment moment)
    {
        if (MinMoneyAtRisk is { } least && !double.IsFinite(least))
            throw new FailureException(Failure.BadRequest("least-money-invalid", "min_money_at_risk must be a number."));

        var wantsOpen = WantsOpen();
        var kind = Parameters.Choice<SubjectKind>("kind", Kind);
        var search = Search is null ? null : SearchText.Fold(Search);
        var closeSectors = new Dictionary<string, bool>();
        return listed => (wantsOpen is null || wantsOpen == listed.Head.IsOpen)
            && (kind is null || kind == listed.Head.Kind)
            && MatchesWork(listed.Head, caller, moment)
            && MatchesSubject(listed)
            && (Sector is null || IsInSector(listed, Sector, closeSectors))
            && (search is null || listed.Matches(search));
    }

    /// <summary>Cases that are equal in the order asked for are in the order of their money.</summary>
    internal Ranking<ListedCase> Ranking()
    {
        var order = Parameters.Choice<Order>("sort", Sort) ?? Order.Money;
        return new Ranking<ListedCase>(listed => KeyOf(listed, order), namesDescend: Reverse);
    }

    /// <param name="closeSectors">The answers so far, since many cases have one sector.</param>
    private static bool IsInSector(ListedCase listed, string sector, Dictionary<string, bool> closeSectors)
    {
        if (sector.Equals(listed.Cohort, StringComparison.OrdinalIgnoreCase))
            return true;
        if ((listed.Sector ?? listed.Cohort) is not { } own)
            return false;

        if (!closeSectors.TryGetValue(own, out var isClose))
            closeSectors[own] = isClose = Sectors.Closeness(sector, own) > 0;
        return isClose;
    }

    private static double UnknownLast(double value) => value.IsKnown() ? value : double.PositiveInfinity;

    private SortKey KeyOf(ListedCase listed, Order order)
    {
        ref var head = ref listed.Head;
        var name = order == Order.Name ? listed.Name ?? head.SubjectId : null;
        var value = order switch
        {
            Order.Due => head.Due?.DayNumber ?? Numbers.Unknown,
            Order.Money => -listed.MoneyAtRisk,
            _ => 0,
        };
        var first = UnknownLast(Reverse ? -value : value);
        return new SortKey(name, first, UnknownLast(-listed.MoneyAtRisk), 0, head.SubjectId, (int)head.Kind);
    }

    private bool MatchesWork(in CaseHead head, Caller caller, CaseMoment moment) =>
        (Mine is null || Mine == (head.Owner?.Id == caller.Author.Id))
        && (Owner is null || (head.Owner is { } owner && CaseOwners.IsSame(owner.Id, Owner)))
        && (Overdue is null || Overdue == moment.IsOverdue(head))
        && (Unassigned is null || Unassigned == moment.IsUnassigned(head));

    private bool MatchesSubject(ListedCase listed) =>
        (Enterprise is null || (listed.Head.Kind == SubjectKind.Enterprise && Enterprise == listed.Head.SubjectId))
        && (Group is null || Group == listed.Group)
        && (MinMoneyAtRisk is null || listed.MoneyAtRisk >= MinMoneyAtRisk);
}
