using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Cases;

/// <param name="MoneyAtRisk">Of all the enterprises that these cases cover, each counted once. Null if none of it is known.</param>
/// <param name="MoneyUnknown">How many of the cases have unknown money at risk.</param>
public sealed record CaseTotal(int Count, double? MoneyAtRisk, int MoneyUnknown);

/// <summary>The work that waits. Each total is of open cases.</summary>
public sealed record CaseSummary(CaseTotal Open, CaseTotal Mine, CaseTotal Overdue, CaseTotal Unassigned);

/// <summary>The values that the filters can usefully take, because some case has them.</summary>
public sealed record CaseChoices(IReadOnlyList<Author> Owners, IReadOnlyList<string> Cohorts, IReadOnlyList<string> Groups)
{
    internal static CaseChoices Of(List<ListedCase> cases)
    {
        var owners = new Dictionary<string, Author>();
        var cohorts = new HashSet<string?>();
        var groups = new HashSet<string?>();
        foreach (var listed in cases)
        {
            if (listed.Head.Owner is { } owner)
                owners.TryAdd(owner.Id, owner);
            cohorts.Add(listed.Cohort);
            groups.Add(listed.Group);
        }

        return new(
            [.. owners.Values.OrderBy(owner => owner.Name, StringComparer.InvariantCultureIgnoreCase)],
            [.. cohorts.OfType<string>().Order(StringComparer.Ordinal)],
            [.. groups.OfType<string>().Order(StringComparer.InvariantCultureIgnoreCase)]);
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
