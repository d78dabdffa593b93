using Marten;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Alerting.Alerts;

/// <summary>Says that someone has seen it. It stays open until its condition ends.</summary>
public sealed record AcknowledgeAlert(string? Comment = null)
{
    public static async Task<Answer<AlertView>> HandleAsync(
        Guid id, AcknowledgeAlert? command, Requires<Can.Analyse> access, IDocumentStore store,
        TimeProvider clock, CancellationToken cancellation)
    {
        var caller = access.Check();
        var comment = Labels.Tidy(command?.Comment);
        if (Labels.CheckLength("comment", comment) is { } tooLong)
            return Failure.Invalid([tooLong]);

        await using var alertLock = await AlertLock.TakeAsync(store, caller.Tenant, cancellation);
        var session = alertLock.Session;
        if (await session.LoadAsync<Alert>(id, cancellation) is not { } alert)
            return AlertQueries.NoSuchAlert;
        if (alert.Resolution is not null)
            return Failure.Conflict("alert-already-resolved", "The alert is already resolved.");

        var isRepeat = alert.Acknowledgement is { } earlier && earlier.By.Id == caller.Author.Id && earlier.Comment == comment;
        if (!isRepeat)
        {
            var acknowledged = new AlertAcknowledged(comment) { By = caller.Author, At = clock.GetUtcNow() };
            alert = AlertStreams.Append(session, alert, acknowledged);
            await session.SaveChangesAsync(cancellation);
        }

        return await AlertView.LoadAsync(session, alert, clock.GetUtcNow(), cancellation);
    }
}
