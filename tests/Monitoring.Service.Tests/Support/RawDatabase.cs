using Npgsql;

namespace Monitoring.Service.Tests.Support;

/// <summary>Writes to a platform's database behind its back, to cause damage that no request can.</summary>
public static class RawDatabase
{
    /// <returns>The first value of the first row, if there is one.</returns>
    public static async Task<object?> SqlAsync(Site site, string sql)
    {
        await using var database = NpgsqlDataSource.Create(site.Database);
        await using var command = database.CreateCommand(sql);
        return await command.ExecuteScalarAsync(TestContext.Current.CancellationToken);
    }

    /// <returns>The sequence number of the first of the events.</returns>
    public static async Task<long> AppendAsync(ApiClient admin, string stream, string type, string data, int count = 1)
    {
        var append = $"""
            with stream as (
                insert into monitoring.mt_streams as streams (tenant_id, id, version) values ('{admin.Tenant}', '{stream}', {count})
                on conflict (tenant_id, id) do update set version = streams.version + {count} returning *)
            insert into monitoring.mt_events (seq_id, id, tenant_id, stream_id, version, timestamp, type, mt_dotnet_type, data)
            select nextval('monitoring.mt_events_sequence'), gen_random_uuid(), tenant_id, id, version - {count} + place, now(),
                '{type}', 'Elsewhere.Event, Elsewhere', '{data}'
            from stream, generate_series(1, {count}) place returning seq_id;
            select pg_notify('{Marten.Events.Daemon.HighWater.PostgresqlListenWakeup.DefaultChannel}', '')
            """;
        return (long)(await SqlAsync(admin.Service, append))!;
    }
}
