using JasperFx;
using JasperFx.Events;
using JasperFx.MultiTenancy;
using Marten;
using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core.Configuration;
using Weasel.Core;
using Weasel.Postgresql.Connections;
using Wolverine.Marten;

namespace Monitoring.Platform.Core.Storage;

internal static class EventStoreSetup
{
    public const string Schema = "monitoring";

    /// <summary>The sequence number of the last event that is stored.</summary>
    public const string LastSequenceSql = $"coalesce((select max(seq_id) from {Schema}.mt_events), 0)";

    /// <summary>
    /// Selects the tenant and stream of the latest events. The upper bound and "offset 0" keep PostgreSQL to the index of numbers, though
    /// it cannot know the lower bound when it plans.
    /// </summary>
    /// <param name="sequence">An SQL expression.</param>
    public static string EventsAfter(string sequence) =>
        $"select tenant_id, stream_id from {Schema}.mt_events where seq_id > {sequence} and seq_id <= {LastSequenceSql} offset 0";

    public static void AddEventStore(
        this IServiceCollection services, PlatformSettings settings, IConfiguration configuration, Feature[] features)
    {
        var further = FurtherDatabase.In(configuration);

        // The factory makes one pool for each connection string, so Marten, Wolverine and Hangfire share that of the main database.
        var pools = new DefaultNpgsqlDataSourceFactory();
        var main = ConnectionPool.WithDefaults(settings.ConnectionString);
        services.AddSingleton(_ => pools.Create(main));
        var marten = services
            .AddMarten(provider =>
            {
                var store = Options(provider.GetRequiredService<TimeProvider>());
                if (further.Length > 0)
                    store.Tenancy = new TenantPlacement(store, pools, main, further);
                foreach (var feature in features)
                    feature.AddStorage(store, provider);
                return store;
            })
            .UseLightweightSessions();
        if (further.Length == 0)
            marten.UseNpgsqlDataSource();

        marten
            .IntegrateWithWolverine(wolverine =>
            {
                wolverine.MessageStorageSchemaName = "wolverine";
                wolverine.MasterDataSource = further.Length > 0 ? pools.Create(main) : null;
                wolverine.AutoCreate = AutoCreate.CreateOrUpdate;
            });
    }

    private static StoreOptions Options(TimeProvider clock)
    {
        var store = new StoreOptions { DatabaseSchemaName = Schema, AutoCreateSchemaObjects = AutoCreate.None, CommandTimeout = 300 };
        store.UseSystemTextJsonForSerialization(EnumStorage.AsString, Casing.SnakeCase);
        store.Advanced.DefaultTenantUsageEnabled = false;
        store.DisableNpgsqlLogging = true;

        store.Events.StreamIdentity = StreamIdentity.AsString;
        store.Events.TenancyStyle = TenancyStyle.Conjoined;

        // In this mode a write takes its sequence numbers within its own transaction, which SettledEvents relies on.
        store.Events.AppendMode = EventAppendMode.QuickWithServerTimestamps;
        store.Events.MetadataConfig.CausationIdEnabled = true;
        store.Events.TimeProvider = clock;
        store.Events.UseListenNotifyForEventAppends = true;
        return store;
    }
}
