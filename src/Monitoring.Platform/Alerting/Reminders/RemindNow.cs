using System.Text.Json.Serialization;
using Marten;
using Monitoring.Analysis;
using Monitoring.Platform.Alerting.Deadlines;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Jobs;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.Indexes;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Reminders;

/// <param name="Period">The quarter whose statements to ask for.</param>
/// <param name="Group">Only the enterprises of this group.</param>
/// <param name="Search">Only the enterprises with this in their code or name.</param>
/// <param name="State">Only the enterprises in this state: due, overdue or returned.</param>
public sealed record RemindSubmitters(
    [property: JsonRequired] Quarter Period, string? Group = null, string? Search = null, string? State = null);

/// <param name="People">How many people will be e-mailed.</param>
/// <param name="AlreadyReminded">How many were asked for the same statements earlier today, and get no second e-mail.</param>
/// <param name="Unreachable">The enterprises that owe the statement, but have no person as a submitter.</param>
public sealed record RemindersQueued(int People, int AlreadyReminded, IReadOnlyList<string> Unreachable);

/// <summary>Reminds the submitters of those who owe a quarter's statement, whether or not scheduled reminders are on.</summary>
public sealed class RemindNow(
    IDocumentStore store, ScoreReader scores, ScoreIndexCache indexes, Outbox outbox, TimeProvider clock, IServiceProvider services)
{
    public async Task<Answer<RemindersQueued>> HandleAsync(
        RemindSubmitters command, Requires<Can.Analyse> access, CancellationToken cancellation)
    {
        var caller = access.Check();
        if (!services.GetRequiredService<FilingMailer>().IsOn)
            return Failure.Conflict("reminders-need-email", "Nobody can be reminded, because the operator has not set up e-mail.");

        await scores.CatchUpAsync(caller.Tenant, cancellation);
        var query = new FilingGridQuery(command.Period, Quarters: 1, command.Group, command.State, command.Search);
        var grid = await FilingGridQueries.SliceAsync(query, skip: 0, int.MaxValue, caller, store, indexes, clock, cancellation);
        var owing = grid.Items.Where(row => OwedNotices.IsOwed(row.Quarters[0])).Select(row => row.Enterprise).ToHashSet();

        var today = DateOnly.FromDateTime(clock.GetUtcNow().UtcDateTime);
        var people = await Addressee.AllAsync(store, caller.Tenant, cancellation);
        List<RequestedReminder> requests =
        [
            .. from person in people
               from code in (person.Enterprises ?? []).Distinct().Where(owing.Contains)
               select new RequestedReminder(person.Id, OwedNotices.RequestKey(code, command.Period, today), code, command.Period),
        ];

        var reminded = await QueueAsync(caller.Tenant, requests, cancellation);
        var reachable = requests.DistinctBy(request => request.Person).Count();
        var unreachable = owing.Except(requests.Select(request => request.Enterprise)).Order(StringComparer.Ordinal);
        return new RemindersQueued(reminded, reachable - reminded, [.. unreachable]);
    }

    internal static Task<Answer<RemindersQueued>> FromRequestAsync(
        RemindSubmitters command, Requires<Can.Analyse> access, RemindNow remind, CancellationToken cancellation) =>
        remind.HandleAsync(command, access, cancellation);

    /// <returns>The number of people who will get an e-mail.</returns>
    private async Task<int> QueueAsync(string tenant, List<RequestedReminder> requests, CancellationToken cancellation)
    {
        var (session, bus) = outbox.Open(tenant);
        await using (session)
        {
            await session.BeginWriteAsync(cancellation);
            var reminded = await NoticeRows.RequestAsync(session, requests, cancellation);
            await bus.PublishAsync(new SendFilingMail(tenant));
            await session.SaveChangesAsync(cancellation);
            return reminded.Count;
        }
    }
}
