using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Cases;

/// <param name="MoneyAtRisk">Of all the enterprises that these cases cover, each counted once. Null if none of it is known.</param>
/// <param name="MoneyUnknown">How many of the cases have unknown money at risk.</param>
public sealed record CaseTotal(int Count, double? MoneyAtRisk, int MoneyUnknown)
{
    internal static CaseTotal Of(IReadOnlyList<CaseView> cases, SubjectRisks risks) => new(
        cases.Count,
        risks.TotalOf(cases.Select(view => view.Subject)).MoneyAtRisk,
        cases.Count(view => view.MoneyAtRisk is null));
}

/// <summary>The work that waits. Each total is of open cases.</summary>
public sealed record CaseSummary(CaseTotal Open, CaseTotal Mine, CaseTotal Overdue, CaseTotal Unassigned)
{
    internal static CaseSummary Of(FoundCases found, Caller caller)
    {
        var open = found.Cases.FindAll(view => view.Status == CaseStatus.Open);
        return new(
            CaseTotal.Of(open, found.Risks),
            CaseTotal.Of(open.FindAll(view => view.Owner?.Id == caller.Author.Id), found.Risks),
            CaseTotal.Of(open.FindAll(view => view.Overdue), found.Risks),
            CaseTotal.Of(open.FindAll(view => view.IsUnassigned), found.Risks));
    }
}

/// <summary>The values that the filters can usefully take, because some case has them.</summary>
public sealed record CaseChoices(IReadOnlyList<Author> Owners, IReadOnlyList<string> Cohorts, IReadOnlyList<string> Groups)
{
    internal static CaseChoices Of(IReadOnlyList<CaseView> cases)
    {
        var owners = cases.Select(view => view.Owner).OfType<Author>().DistinctBy(owner => owner.Id);
        return new(
            [.. owners.OrderBy(owner => owner.Name, StringComparer.InvariantCultureIgnoreCase)],
            [.. cases.Select(view => view.Cohort).OfType<string>().Distinct().Order(StringComparer.Ordinal)],
            [.. cases.Select(view => view.Group).OfType<string>().Distinct().Order(StringComparer.InvariantCultureIgnoreCase)]);
    }
}

public sealed record KindCount(SubjectKind Kind, int Count);

/// <summary>Everything that the page of cases shows.</summary>
/// <param name="Kinds">How many cases of each kind match the filter, whichever kind it asks for. A kind with none is left out.</param>
/// <param name="Matching">The total of all the cases that match the filter, of which <paramref name="Items"/> is one page.</param>
public sealed record CaseBoard(
    CaseSummary Summary, CaseChoices Choices, IReadOnlyList<KindCount> Kinds, CaseTotal Matching, IReadOnlyList<CaseView> Items);

/// <param name="Mine">How many open cases the caller owns.</param>
/// <param name="Events">The number of events in all cases. It changes whenever any case does.</param>
public sealed record CaseActivity(long Mine, long Events);
