using System.Text.Json;
using Marten;
using Monitoring.Analysis.Messages;
using Monitoring.Platform.Alerting.Channels;
using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Imports;
using Monitoring.Platform.Tenancy.Tenants;
using Monitoring.Platform.Tuning.Fitting;
using Npgsql;

namespace Monitoring.Platform.Operations.Backups.Complete;

/// <summary>Restores the documents and rows that a tenant keeps in its own database beside its events.</summary>
/// <param name="session">The new tenant's, in an open transaction.</param>
/// <param name="quiet">Whether every subscription is to be turned off.</param>
internal sealed class RestoredRecords(
    IDocumentSession session, Tenant tenant, ChannelRegistry channels, DateTimeOffset now, bool quiet, List<UserMessage> notes)
{
    private const int BytesPerInsert = 2_000_000;

    /// <summary>A message that was due before its owner's key is back would stop its subscription.</summary>
    private static readonly TimeSpan DeliveryDelay = TimeSpan.FromSeconds(30);

    /// <summary>Inserts the rows of the plain tables. Each key includes the tenant, so a copy fits beside its original.</summary>
    public async Task AddRowsAsync(BackupReader backup, CancellationToken cancellation)
    {
        var rows = backup.Entries().Where(entry => entry.Table is { Document: null });
        foreach (var batch in rows.InBatches(entry => entry.Size, BytesPerInsert))
        {
            foreach (var table in batch.GroupBy(entry => entry.Table!, entry => entry.Line.Data))
                await InsertAsync(table.Key, JsonSerializer.Serialize(table), cancellation);
        }
    }

    /// <summary>Queues the documents in the session, each as the new tenant's.</summary>
    public async Task AddDocumentsAsync(IEnumerable<object> documents, CancellationToken cancellation)
    {
        var subscriptions = new List<Subscription>();
        foreach (var document in documents)
        {
            var adapted = document switch
            {
                ImportJob import => Adapt(import),
                FitJob fit => fit with { Tenant = tenant.Id },
                Subscription subscription => await AdaptAsync(subscription, cancellation),
                _ => document,
            };
            session.StoreObjects([adapted]);
            if (adapted is Subscription restored)
                subscriptions.Add(restored);
        }

        HoldDeliveries(subscriptions);
    }

    private async Task InsertAsync(CarriedTable table, string rows, CancellationToken cancellation)
    {
        var insert = $"""
            insert into {table.QualifiedName}
            select carried.* from jsonb_array_elements($1::jsonb) item,
                jsonb_populate_record(null::{table.QualifiedName}, item || jsonb_build_object('tenant_id', $2::text)) carried
            on conflict do nothing
            """;
        try
        {
            await session.RunAsync(insert, [rows, tenant.Id], cancellation);
        }
        catch (Exception error) when (error.GetBaseException() is PostgresException { SqlState: ['2', '2' or '3', ..] })
        {
            // These two classes of errors are about the data, and not about the database.
            throw new FailureException(Failure.Invalid(
                BackupFile.Field, "backup-row-unfit", $"The backup is damaged: a row does not fit the table {table.Name}."));
        }
    }

    /// <summary>Uploads are not carried, so an import that was under way ends with what it had stored.</summary>
    private ImportJob Adapt(ImportJob import)
    {
        var caller = import.Caller with { Tenant = tenant.Id, Incarnation = tenant.Incarnation };

        // The events have new sequence numbers, and the projection has passed them all.
        var adapted = import with { Caller = caller, LastSequence = 0 };
        if (import.Finished)
            return adapted;
        notes.Add(UserMessage.Of(
            "restore-import-unfinished", $"The import {import.Id} was under way, and is now marked as failed. Send its files again."));
        return adapted with { Finished = true, Failed = true, FinishedAt = now };
    }

    private async Task<Subscription> AdaptAsync(Subscription subscription, CancellationToken cancellation)
    {
        var adapted = subscription with { Tenant = tenant.Id };
        var turnedOff = adapted with { Stopped = subscription.Stopped ?? StopReason.TurnedOff };
        if (!await ExistsAsync(subscription, cancellation))
            return quiet ? turnedOff : adapted;

        notes.Add(UserMessage.Of(
            "restore-subscription-in-use",
            $"The subscription {subscription.Id} is turned off and has a new secret, because another tenant here has it too."));
        return turnedOff with { Secret = channels[subscription.Channel].NewSecret(), Retired = null };
    }

    private async Task<bool> ExistsAsync(Subscription subscription, CancellationToken cancellation)
    {
        foreach (var database in session.DocumentStore.DatabaseIds())
        {
            await using var reading = session.DocumentStore.QuerySession(database);
            var exists = await reading.Query<Subscription>().AnyAsync(
                other => other.AnyTenant() && (other.Id == subscription.Id || other.Secret == subscription.Secret), cancellation);
            if (exists)
                return true;
        }

        return false;
    }

    private void HoldDeliveries(List<Subscription> subscriptions)
    {
        const string Table = "monitoring.deliveries";
        session.QueueSqlCommand(
            $"delete from {Table} where tenant_id = ? and (subscription = any(?)) is not true",
            tenant.Id, subscriptions.Select(subscription => subscription.Id).ToArray());
        session.QueueSqlCommand(
            $"update {Table} set next_attempt_at = greatest(next_attempt_at, ?) where tenant_id = ? and next_attempt_at is not null",
            now + DeliveryDelay, tenant.Id);
        foreach (var subscription in subscriptions.Where(subscription => subscription.Stopped is not null))
            OutgoingRows.CancelPending(session, subscription.Id);

        if (subscriptions.Count(subscription => subscription.Stopped is null) is > 0 and var sending)
        {
            notes.Add(UserMessage.Of(
                "restore-subscriptions-on",
                $"Subscriptions that are on: {sending}. If the original tenant still runs elsewhere, they get each alert twice."));
        }
    }
}
