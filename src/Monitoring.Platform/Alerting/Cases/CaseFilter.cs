using Microsoft.AspNetCore.Mvc;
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

    /// <summary>The part of the filter that the database can apply.</summary>
    internal CaseRowFilter ForRows()
    {
        var status = Parameters.Choice<CaseStatus>("status", Status);
        CaseSubject[]? subjects = Enterprise is null ? null : [new(SubjectKind.Enterprise, Enterprise)];
        return new(Subjects: subjects, IsOpen: status is null ? null : status == CaseStatus.Open);
    }

    /// <summary>Keeps the cases that match, and sorts them.</summary>
    internal List<CaseView> Arrange(IEnumerable<CaseView> cases, Caller caller)
    {
        if (MinMoneyAtRisk is { } least && !double.IsFinite(least))
            throw new FailureException(Failure.BadRequest("least-money-invalid", "min_money_at_risk must be a number."));

        var status = Parameters.Choice<CaseStatus>("status", Status);
        var kind = Parameters.Choice<SubjectKind>("kind", Kind);
        var search = Search is null ? null : SearchText.Fold(Search);
        var matching = cases
            .Where(view => (status is null || status == view.Status) && (kind is null || kind == view.Kind))
            .Where(view => MatchesWork(view, caller) && MatchesSubject(view))
            .Where(view => search is null || SearchText.Of(view.Subject.Id, view.Name).Contains(search, StringComparison.Ordinal));
        return [.. Sorted(ByMoney(matching))];
    }

    private static bool IsInSector(CaseView view, string sector)
    {
        if (sector.Equals(view.Cohort, StringComparison.OrdinalIgnoreCase))
            return true;
        return (view.Sector ?? view.Cohort) is { } own && Sectors.Closeness(sector, own) > 0;
    }

    private static string NameOf(CaseView view) => view.Name ?? view.Subject.Id;

    /// <summary>Sorting is stable, so cases that are equal stay in the order of their money.</summary>
    private IEnumerable<CaseView> Sorted(IEnumerable<CaseView> byMoney) => Parameters.Choice<Order>("sort", Sort) switch
    {
        Order.Name when Reverse => byMoney.OrderByDescending(NameOf, StringComparer.InvariantCultureIgnoreCase),
        Order.Name => byMoney.OrderBy(NameOf, StringComparer.InvariantCultureIgnoreCase),
        Order.Due when Reverse => byMoney.OrderByDescending(view => view.Due),
        Order.Due => byMoney.OrderBy(view => view.Due ?? DateOnly.MaxValue),
        _ when Reverse => byMoney.OrderBy(view => view.MoneyAtRisk ?? double.PositiveInfinity),
        _ => byMoney,
    };

    private bool MatchesWork(CaseView view, Caller caller) =>
        (Mine is null || Mine == (view.Owner?.Id == caller.Author.Id))
        && (Owner is null || (view.Owner is { } owner && CaseOwners.IsSame(owner.Id, Owner)))
        && (Overdue is null || Overdue == view.Overdue)
        && (Unassigned is null || Unassigned == view.IsUnassigned);

    private bool MatchesSubject(CaseView view) =>
        (Enterprise is null || Enterprise == view.Enterprise)
        && (Sector is null || IsInSector(view, Sector))
        && (Group is null || Group == view.Group)
        && (MinMoneyAtRisk is null || view.MoneyAtRisk >= MinMoneyAtRisk);
}
