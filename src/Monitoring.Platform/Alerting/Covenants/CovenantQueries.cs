using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Analysis.Covenants;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Covenants;

/// <summary>Each filter that is set must match.</summary>
/// <param name="Group">Only the group's own covenants, and not those of its members.</param>
/// <param name="Lender">A lender's name, in any letter case.</param>
public sealed record CovenantFilter(
    [FromQuery(Name = "enterprise")] string? Enterprise = null,
    [FromQuery(Name = "group")] string? Group = null,
    [FromQuery(Name = "lender")] string? Lender = null)
{
    /// <summary>A submitter sees the covenants of its own enterprises, and never a group's.</summary>
    internal static bool IsVisible(Covenant covenant, Caller caller) =>
        covenant.Borrower.Kind == SubjectKind.Enterprise ? caller.MaySee(covenant.Borrower.Id) : caller.Role.Has(Permission.ReadPeers);

    internal bool Matches(Covenant covenant, Caller caller) =>
        IsVisible(covenant, caller)
        && (string.IsNullOrEmpty(Enterprise) || covenant.Borrower == new CaseSubject(SubjectKind.Enterprise, Enterprise))
        && (string.IsNullOrEmpty(Group) || covenant.Borrower == new CaseSubject(SubjectKind.Group, Group))
        && (string.IsNullOrEmpty(Lender) || string.Equals(Lender, covenant.Lender, StringComparison.OrdinalIgnoreCase));
}

public static class CovenantQueries
{
    internal static Failure NoSuchCovenant { get; } = Failure.NotFound("covenant-not-found", "There is no such covenant.");

    /// <param name="state">That of the latest test: met, near, breached, waived or untestable.</param>
    /// <param name="period">Later quarters are left out, so that each covenant's latest test is the latest up to this one.</param>
    public static async Task<Page<CovenantView>> ListAsync(
        [AsParameters] CovenantFilter filter, [AsParameters] Paging paging, Requires<Can.Read> access, ScoreReader scores,
        CovenantReader reader, CancellationToken cancellation, [FromQuery(Name = "as_of")] AsOf? asOf = null, string? state = null,
        Quarter? period = null)
    {
        var caller = access.Check();
        var wantedState = Parameters.Choice<CovenantState>("state", state);
        await using var snapshot = await scores.OpenAsync(caller.Tenant, asOf, cancellation);
        var covenants = await reader.WhereAsync(snapshot, covenant => filter.Matches(covenant, caller), cancellation);
        var views = covenants
            .Select(covenant => CovenantView.Of(covenant, period))
            .Where(view => wantedState is null || view.Latest?.State == wantedState);
        return paging.Slice(CovenantOrder.NearestToBreachFirst(views));
    }

    public static async Task<Answer<CovenantView>> GetAsync(
        Guid id, Requires<Can.Read> access, ScoreReader scores, CovenantReader reader, CancellationToken cancellation,
        [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        var tested = await FindAsync(id, caller, scores, reader, asOf, cancellation);
        return tested is null ? NoSuchCovenant : CovenantView.Of(tested);
    }

    /// <summary>Oldest first.</summary>
    public static async Task<Answer<Page<CovenantResult>>> TestsAsync(
        Guid id, [AsParameters] Paging paging, Requires<Can.Read> access, ScoreReader scores, CovenantReader reader,
        CancellationToken cancellation, [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        var tested = await FindAsync(id, caller, scores, reader, asOf, cancellation);
        return tested is null ? NoSuchCovenant : paging.Slice(tested.Tests);
    }

    public static async Task<Answer<CovenantResult>> TestAsync(
        Guid id, Quarter period, Requires<Can.Read> access, ScoreReader scores, CovenantReader reader, CancellationToken cancellation,
        [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        if (await FindAsync(id, caller, scores, reader, asOf, cancellation) is not { } tested)
            return NoSuchCovenant;
        if (tested.TestIn(period) is not { } test)
            return Failure.NotFound("covenant-not-tested-then", $"The covenant is not tested in {period}.");
        return test;
    }

    private static async Task<TestedCovenant?> FindAsync(
        Guid id, Caller caller, ScoreReader scores, CovenantReader reader, AsOf? asOf, CancellationToken cancellation)
    {
        await using var snapshot = await scores.OpenAsync(caller.Tenant, asOf, cancellation);
        var found = await reader.WhereAsync(
            snapshot, covenant => covenant.Id == id && CovenantFilter.IsVisible(covenant, caller), cancellation);
        return found.SingleOrDefault();
    }
}
