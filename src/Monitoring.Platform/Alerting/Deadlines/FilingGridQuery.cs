using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Alerting.Deadlines;

/// <param name="Period">The grid's latest quarter, which the state and the counts are about. Unless set, the last that has ended.</param>
/// <param name="Quarters">How many quarters the grid has, from 1 to 12. It is 4 unless set.</param>
/// <param name="Group">Only the enterprises of this group.</param>
/// <param name="State">not_due, due, overdue, pending, returned, approved or locked; or missing, for all who still owe a statement.</param>
/// <param name="Search">Part of a code or name.</param>
/// <param name="AsOf">As things stood at this instant.</param>
public sealed record FilingGridQuery(
    [FromQuery(Name = "period")] Quarter? Period = null,
    [FromQuery(Name = "quarters")] int? Quarters = null,
    [FromQuery(Name = "group")] string? Group = null,
    [FromQuery(Name = "state")] string? State = null,
    [FromQuery(Name = "search")] string? Search = null,
    [FromQuery(Name = "as_of")] AsOf? AsOf = null)
{
    public const string Missing = "missing";

    private const int UsualQuarters = 4;
    private const int MaxQuarters = 12;

    /// <summary>The oldest first.</summary>
    internal List<Quarter> PeriodsUpTo(Quarter lastEnded)
    {
        var count = Quarters ?? UsualQuarters;
        if (count is < 1 or > MaxQuarters)
            throw new FailureException(Failure.BadRequest("grid-quarters-out-of-range", $"quarters must be from 1 to {MaxQuarters}."));

        var last = Period ?? lastEnded;
        return [.. Enumerable.Range(1 - count, count).Select(offset => last + offset).Where(period => period.Year >= Quarter.MinYear)];
    }

    internal Func<FilingCell, bool> StateFilter()
    {
        if (State == Missing)
            return cell => cell.Missing;

        var wanted = Parameters.Choice<FilingState>("state", State);
        return cell => wanted is null || cell.State == wanted;
    }

    internal IEnumerable<EnterpriseView> Matching(IEnumerable<EnterpriseView> enterprises)
    {
        if (!string.IsNullOrEmpty(Group))
            enterprises = enterprises.Where(enterprise => enterprise.Group == Group);
        if (string.IsNullOrWhiteSpace(Search))
            return enterprises;

        var wanted = SearchText.Fold(Search);
        return enterprises.Where(enterprise => SearchText.Of(enterprise.Code, enterprise.Name).Contains(wanted, StringComparison.Ordinal));
    }
}
