using System.Security.Cryptography;
using System.Text;
using Marten;
using Microsoft.Extensions.Options;
using Monitoring.Platform.Alerting.Channels;
using Monitoring.Platform.Alerting.Channels.Email;
using Monitoring.Platform.Alerting.Deadlines;
using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Rounds;
using Monitoring.Platform.Scoring.Snapshots;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Alerting.Reminders;

/// <summary>
/// Sends a tenant's reminders, and its news of proposals. What has been sent is recorded under a lock that all nodes share, so running
/// twice sends nothing twice. What the mail server did not take is not recorded, so the next run sends it.
/// </summary>
internal sealed partial class FilingMailer(
    IDocumentStore store, ScoreReader scores, IOptions<SmtpOptions> options, SiteLinks links, TimeProvider clock, ILogger<FilingMailer> log)
{
    /// <summary>After this many, the mail server is taken to be down, and the rest is left to the next run.</summary>
    private const int MaxFailures = 3;

    /// <summary>On a deadline's day, a reviewer would otherwise get an e-mail every minute.</summary>
    private static readonly TimeSpan ReviewerPause = TimeSpan.FromHours(1);

    public bool IsOn => options.Value.Host is not null;

    public static string LockName(string tenant) => $"filing-mail/{tenant}";

    /// <summary>Waits for a run that is under way, and then sends what is still owed.</summary>
    public async Task SendDueAsync(string tenant, CancellationToken cancellation)
    {
        await using var mailLock = await DatabaseLock.TakeAsync(store, LockName(tenant), cancellation);
        await SendUnderLockAsync(tenant, cancellation);
    }

    /// <summary>Skips the tenant if a run is under way, since the next is only a minute away.</summary>
    public async Task SendUnlessBusyAsync(string tenant, CancellationToken cancellation)
    {
        await using var mailLock = await DatabaseLock.TryTakeAsync(store, LockName(tenant), cancellation);
        if (mailLock is not null)
            await SendUnderLockAsync(tenant, cancellation);
    }

    /// <summary>The same notices give the same id, so that a mailbox can drop the repeat that follows a crash.</summary>
    private static Guid MessageIdOf(string tenant, Addressee person, IEnumerable<FilingNotice> notices)
    {
        var keys = notices.Select(notice => notice.Key).Order(StringComparer.Ordinal);
        var digest = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', [tenant, person.AuthorId, .. keys])));
        return new Guid(digest.AsSpan(0, 16));
    }

    private async Task SendUnderLockAsync(string tenantId, CancellationToken cancellation)
    {
        if (options.Value.ToServer() is not { } smtp || !await TenantDirectory.IsListedAsync(store, tenantId, cancellation))
            return;

        await using var session = store.QuerySession(tenantId);
        var tenant = await session.TenantAsync(cancellation);
        var round = await FilingRound.LoadAsync(session, cancellation);
        var letters = await LettersDueAsync(session, round, cancellation);

        // The order is random, so that a few mailboxes that keep failing cannot end every run before the others' turn.
        var failures = 0;
        foreach (var letter in letters.Shuffle())
        {
            var now = clock.GetUtcNow();
            var language = letter.To.Language ?? round.Settings.Language;
            var wording = new FilingMail(tenant, language, DateOnly.FromDateTime(now.UtcDateTime), links);
            var id = MessageIdOf(tenantId, letter.To, letter.Notices);
            using var mail = wording.Write(letter.Notices).Finish(id, now, smtp.From, letter.To.Email);

            var result = await EmailSender.SendAsync(mail, smtp, cancellation);
            if (result.Outcome != SendOutcome.Delivered)
                LogNotSent(tenantId, letter.To.Id, result.Detail.Text);
            if (result.Outcome != SendOutcome.TryAgain)
                await NoticeRows.RecordAsync(session, letter.To.Id, letter.Notices, now);
            else if (++failures == MaxFailures)
                return;
        }
    }

    private async Task<List<Letter>> LettersDueAsync(IQuerySession session, FilingRound round, CancellationToken cancellation)
    {
        var requests = await NoticeRows.RequestedAsync(session, cancellation);
        if (requests.Count == 0 && !round.SendsMail)
            return [];

        var people = await Addressee.AllAsync(store, session.TenantId, cancellation);
        var owed = await OwedAsync(session.TenantId, people, cancellation);
        var requestsByPerson = requests.ToLookup(request => request.Person);
        var letters = people
            .SelectMany(person => owed.To(person, requestsByPerson[person.Id]).GroupBy(notice => notice.Kind), Letter.Of)
            .ToList();

        var wanted = letters.SelectMany(letter => letter.Notices, (letter, notice) => (letter.To.Id, notice.Key)).ToHashSet();
        await NoticeRows.DropAsync(session, requests.FindAll(request => !wanted.Contains((request.Person, request.Key))), cancellation);

        var sent = await NoticeRows.SentAsync(session, [.. wanted.Select(notice => notice.Key).Distinct()], cancellation);
        return [.. letters.Select(letter => WithoutSent(letter, sent)).Where(letter => letter.Notices.Count > 0)];
    }

    private async Task<OwedNotices> OwedAsync(string tenant, List<Addressee> people, CancellationToken cancellation)
    {
        // On old scores, a statement that has just been filed would look missing.
        await scores.CatchUpAsync(tenant, cancellation);
        await using var snapshot = await scores.OpenAsync(tenant, cancellation);
        var states = await FilingStates.LoadAsync(snapshot, asOf: null, clock.GetUtcNow(), cancellation);

        var assigned = people.SelectMany(person => person.Enterprises ?? []).ToList();
        string[] codes = [.. assigned.Union(states.Proposals.Select(proposals => proposals.Key))];
        return new(states, await FilingRoster.LoadAsync(snapshot, states, codes, assigned, cancellation));
    }

    private Letter WithoutSent(Letter letter, Dictionary<(Guid Person, string Key), DateTimeOffset> sent)
    {
        var pausedSince = clock.GetUtcNow() - ReviewerPause;
        bool IsRecent(FilingNotice notice) => sent.GetValueOrDefault((letter.To.Id, notice.Key)) > pausedSince;

        var isPaused = letter.Notices[0].Kind == NoticeKind.Pending && letter.Notices.Exists(IsRecent);
        return letter with { Notices = isPaused ? [] : letter.Notices.FindAll(notice => !sent.ContainsKey((letter.To.Id, notice.Key))) };
    }

    [LoggerMessage(LogLevel.Warning, "An e-mail about filings of tenant {Tenant} did not reach person {Person}. {Cause}")]
    private partial void LogNotSent(string tenant, Guid person, string cause);

    /// <summary>The notices of one kind for one person, which go in one e-mail.</summary>
    private sealed record Letter(Addressee To, List<FilingNotice> Notices)
    {
        public static Letter Of(Addressee to, IEnumerable<FilingNotice> notices) => new(to, [.. notices]);
    }
}
