using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Analysis.Checks;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Flags;
using Monitoring.Platform.Scoring.Indexes;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Reports.Flags;

public static class FlagQueries
{
    private const int EnterprisesPerRead = 100;

    /// <summary>The latest period first. The flags of withdrawn statements are among them.</summary>
    /// <param name="status">open or accepted. Both unless set.</param>
    /// <param name="asOf">As they stood at this instant.</param>
    public static async Task<Answer<Page<FlagView>>> OfEnterpriseAsync(
        string code, [AsParameters] Paging paging, Requires<Can.Read> access, ScoreReader scores, CancellationToken cancellation,
        string? status = null, [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        var wanted = Parameters.Choice<FlagStatus>("status", status);
        if (!caller.MaySee(code))
            return EnterpriseFailures.NoSuchEnterprise;

        await using var snapshot = await scores.OpenAsync(caller.Tenant, asOf, cancellation);
        var state = await snapshot.StateAsync(code, cancellation);
        if (!state.IsRegistered)
            return EnterpriseFailures.NoSuchEnterprise;
        return paging.Slice(FlagView.AllOf(state, snapshot.Engine).Where(flag => wanted is null || flag.Status == wanted));
    }

    /// <summary>By enterprise, and then the latest period first.</summary>
    /// <param name="kind">Only flags of this kind.</param>
    /// <param name="period">Only those of this quarter's statements.</param>
    /// <param name="asOf">As they stood at this instant.</param>
    public static async Task<Page<FlagView>> ListOpenAsync(
        [AsParameters] Paging paging, Requires<Can.Read> access, ScoreReader scores, ScoreIndexCache indexes,
        CancellationToken cancellation, string? kind = null, Quarter? period = null, [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        FlagKind? wanted = string.IsNullOrEmpty(kind) ? null : FlagFilter.KindNamed(kind);
        var after = paging.After<FlagCursor>();
        bool IsListed(FlagView flag) => flag.Status == FlagStatus.Open
            && (wanted is null || flag.Kind == wanted)
            && (period is null || flag.Period == period)
            && (after is null || after.IsBefore(flag));

        await using var snapshot = await scores.OpenAsync(caller.Tenant, asOf, cancellation);
        var codes = await CandidatesAsync(await indexes.OfAsync(snapshot, cancellation), caller, wanted, after, cancellation);

        var flags = new List<FlagView>();
        foreach (var chunk in codes.Chunk(EnterprisesPerRead).TakeWhile(_ => flags.Count <= paging.Size))
        {
            var streams = await EnterpriseStreams.EventsAsync(snapshot.Session, chunk, cancellation);
            foreach (var code in chunk)
            {
                var events = asOf?.Known(streams[code]) ?? streams[code].Where(recorded => recorded.Sequence <= snapshot.Sequence);
                flags.AddRange(FlagView.AllOf(EnterpriseStreams.Fold(code, events), snapshot.Engine).Where(IsListed));
            }
        }

        return paging.Of(flags, flag => new FlagCursor(flag.Enterprise, flag.Period, flag.Kind));
    }

    /// <summary>The scores say whose events are worth reading. One whose statements were all withdrawn has no scores to say it.</summary>
    private static async Task<IEnumerable<string>> CandidatesAsync(
        IndexedSnapshot indexed, Caller caller, FlagKind? kind, FlagCursor? after, CancellationToken cancellation)
    {
        var flags = await FlaggedMembers.BySlotAsync(indexed, cancellation);
        bool MayHave(FlagSet found) => kind is null ? !found.IsEmpty : found.Has(kind.Value);

        return indexed.Index.From(after?.Enterprise ?? "")
            .Where(enterprise => MayHave(flags[enterprise.Slot]) || !enterprise.HasStatements)
            .Select(enterprise => enterprise.Code)
            .Where(caller.MaySee);
    }

    private sealed record FlagCursor(string Enterprise, Quarter Period, FlagKind Kind)
    {
        public bool IsBefore(FlagView flag) =>
            flag.Enterprise != Enterprise || flag.Period < Period || (flag.Period == Period && flag.Kind > Kind);
    }
}
