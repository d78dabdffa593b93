using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Rules;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Proposals;
using Monitoring.Platform.Filings.Rounds;
using Monitoring.Platform.Scoring.Projection;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Deadlines;

/// <summary>Gives each enterprise's state in any quarter, from the calendar, the locks and the open proposals of one instant.</summary>
/// <param name="today">In UTC, as for alerts on overdue statements.</param>
internal sealed class FilingStates(FilingRound round, FilingCalendar? calendar, IEnumerable<ProposalSummary> proposals, DateOnly today)
{
    public FilingRound Round => round;

    public bool HasCalendar => calendar is not null;

    public DateOnly Today => today;

    public Quarter LastEnded { get; } = Quarter.Containing(today) - 1;

    /// <summary>The open proposals, by enterprise.</summary>
    public ILookup<string, ProposalSummary> Proposals { get; } = proposals.ToLookup(proposal => proposal.Enterprise);

    /// <param name="asOf">The instant that the snapshot was opened for, or null if it is of the present.</param>
    /// <param name="codes">The only enterprises that will be asked about. Null for all.</param>
    public static async Task<FilingStates> LoadAsync(
        Snapshot snapshot, AsOf? asOf, DateTimeOffset now, CancellationToken cancellation, string[]? codes = null)
    {
        var session = snapshot.Session;
        var round = await FilingRound.LoadAsync(session, asOf, cancellation);
        var calendar = await CalendarAsync(session, asOf ?? AsOf.Latest, cancellation);
        var scoredUpTo = asOf is null ? await ProjectedAsync(session, cancellation) : (long?)null;
        var proposals = await ProposalStreams.OpenAsync(session, round, codes, asOf, scoredUpTo, cancellation);
        var instant = asOf?.Time < now ? asOf.Value.Time : now;
        return new(round, calendar, proposals, DateOnly.FromDateTime(instant.UtcDateTime));
    }

    /// <summary>For an enterprise that is known only from a proposal, or from the list of a submitter.</summary>
    public static EnterpriseView Unregistered(string code) =>
        new(code, Name: null, Sector: null, Cohort: "", Group: null, Tags: [], Peer: false, Closed: false, Currency: null, Periods: []);

    public FilingCell Of(EnterpriseView enterprise, Quarter period)
    {
        var proposal = Proposals[enterprise.Code].FirstOrDefault(open => open.Period == period)?.Status;
        var isInForce = enterprise.Periods.Contains(period);
        DateOnly? due = null;
        var isMissing = !isInForce && IsExpected(enterprise, period, out due);

        var state = proposal switch
        {
            _ when round.IsLocked(period) => FilingState.Locked,
            ProposalStatus.Pending => FilingState.Pending,
            ProposalStatus.Returned => FilingState.Returned,
            _ when isInForce => FilingState.Approved,
            _ when isMissing && today > due => FilingState.Overdue,
            _ when isMissing => FilingState.Due,
            _ => FilingState.NotDue,
        };
        return new(period, state, due, isInForce, isMissing, proposal);
    }

    /// <summary>
    /// <see cref="Of"/> for many enterprises in one quarter. Those that share a list of periods, and have no proposal and no calendar of
    /// their own, stand alike, so it is worked out once for them all.
    /// </summary>
    public Func<EnterpriseView, FilingCell> InQuarter(Quarter period)
    {
        var known = new Dictionary<IReadOnlyList<Quarter>, FilingCell>(ReferenceEqualityComparer.Instance);
        return enterprise =>
        {
            var hasOwnTerms = (Proposals.Count > 0 && Proposals.Contains(enterprise.Code))
                || calendar?.Enterprises?.ContainsKey(enterprise.Code) == true;
            if (hasOwnTerms || enterprise.Peer || enterprise.Closed)
                return Of(enterprise, period);
            return known.GetValueOrDefault(enterprise.Periods) ?? (known[enterprise.Periods] = Of(enterprise, period));
        };
    }

    private static Task<long> ProjectedAsync(IQuerySession session, CancellationToken cancellation) =>
        session.ValueAsync<long>($"select {ProjectionProgress.ProjectedSql}", [session.TenantId], cancellation);

    private static async Task<FilingCalendar?> CalendarAsync(IQuerySession session, AsOf instant, CancellationToken cancellation)
    {
        var events = await session.Events.FetchStreamAsync(AlertSettings.StreamKey, token: cancellation);
        return instant.Known(events).Select(recorded => recorded.Data).OfType<CalendarSet>().LastOrDefault()?.Calendar;
    }

    private bool IsExpected(EnterpriseView enterprise, Quarter period, out DateOnly? due)
    {
        due = null;
        if (period > LastEnded || enterprise.Peer || enterprise.Closed)
            return false;

        List<Quarter> earlier = [.. enterprise.Periods.Where(filed => filed < period)];
        if (enterprise.Periods.Count == 0)
            earlier = [FirstExpected(enterprise.Code) - 1];
        if (earlier.Count == 0 || earlier[^1] >= period)
            return false;

        // Without a calendar, nothing says that an enterprise should have filed the quarters between its statements.
        if (calendar is null)
            return enterprise.Periods.All(filed => filed < period);

        var deadline = calendar.After(enterprise.Code, earlier).First(next => next.Period >= period);
        due = deadline.Period == period ? deadline.Due : null;
        return due is not null;
    }

    /// <summary>An enterprise with no statement starts with its oldest proposal, or else with the quarter that has just ended.</summary>
    private Quarter FirstExpected(string code) => Proposals[code].Select(proposal => proposal.Period).Append(LastEnded).Min();
}
