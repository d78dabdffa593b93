using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Cohorts;
using Monitoring.Platform.Scoring.Indexes;

namespace Monitoring.Platform.Reports.StressTests;

/// <summary>Whom a scenario is run on. Each filter that is set must match; with none, it is all that the tenant watches.</summary>
/// <param name="Cohort">A sector: its cohort, or a whole section by its letter.</param>
/// <param name="Group">The group's members, each on its own statement.</param>
/// <param name="Peers">True to take in the peers too.</param>
/// <param name="Period">The quarter to start from. Unless set, each enterprise's latest, and closed ones are passed over.</param>
/// <param name="AsOf">As it was known at this instant, the scenario and the covenants too.</param>
public sealed record StressFilter(
    [FromQuery(Name = "cohort")] string? Cohort = null,
    [FromQuery(Name = "group")] string? Group = null,
    [FromQuery(Name = "tag")] string? Tag = null,
    [FromQuery(Name = "peers")] bool? Peers = null,
    [FromQuery(Name = "period")] Quarter? Period = null,
    [FromQuery(Name = "as_of")] AsOf? AsOf = null)
{
    /// <summary>By code.</summary>
    internal async Task<List<StressStart>> ChooseAsync(IndexedSnapshot indexed, CancellationToken cancellation)
    {
        var enterprises = indexed.Index.Enterprises;
        var filed = Cohort is null ? [] : enterprises.Select(enterprise => enterprise.View.Sector).Distinct();
        var sectors = filed.Where(sector => IsInSector(sector, indexed.Engine)).ToHashSet();
        var chosen = enterprises.Where(enterprise => enterprise.HasStatements && Admits(enterprise.View, sectors));

        var latest = await indexed.LatestAsync(Period, cancellation);
        LatestRow? StartOf(IndexedEnterprise enterprise) =>
            latest.Of(enterprise) is { } row && (Period is null || row.Period == Period) ? row : null;
        return [.. chosen.Select(enterprise => new StressStart(enterprise.Code, StartOf(enterprise)))];
    }

    private bool IsInSector(string? sector, Engine engine) =>
        engine.ParseCohort(sector) == engine.CohortNamed(Cohort) || Sectors.Closeness(Cohort!, sector) > 0;

    private bool Admits(EnterpriseView enterprise, HashSet<string?> sectors) =>
        (Cohort is null || sectors.Contains(enterprise.Sector))
        && (Group is null || Group == enterprise.Group)
        && (Tag is null || enterprise.Tags.Contains(Tag))
        && (Peers == true || !enterprise.Peer)
        && (!enterprise.Closed || (Period is { } period && enterprise.Periods.Contains(period)));
}

/// <param name="Row">Null if it has no statement for the quarter.</param>
internal readonly record struct StressStart(string Enterprise, LatestRow? Row);
