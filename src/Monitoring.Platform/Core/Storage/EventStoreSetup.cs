using JasperFx;
using JasperFx.Events;
using JasperFx.Events.Daemon;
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
                    UseSeveralDatabases(store, new TenantPlacement(store, pools, main, further));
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
            })
            .AddAsyncDaemon(settings.SingleNode ? DaemonMode.Solo : DaemonMode.HotCold);
    }

    /// <summary>Marten listens for appends on one database only, so with several it polls them all.</summary>
    private static void UseSeveralDatabases(StoreOptions store, TenantPlacement placement)
    {
        store.Tenancy = placement;
        store.Events.UseListenNotifyForEventAppends = false;
        store.Projections.FastPollingTime = store.Projections.SlowPollingTime = TimeSpan.FromMilliseconds(100);
    }

    private static StoreOptions Options(TimeProvider clock)
    {
        var store = new StoreOptions { DatabaseSchemaName = Schema, AutoCreateSchemaObjects = AutoCreate.None, CommandTimeout = 300 };
        store.UseSystemTextJsonForSerialization(EnumStorage.AsString, Casing.SnakeCase);
        store.Advanced.DefaultTenantUsageEnabled = false;
        store.DisableNpgsqlLogging = true;

        store.Events.StreamIdentity = StreamIdentity.AsString;
        store.Events.TenancyStyle = TenancyStyle.Conjoined;
        store.Events.AppendMode = EventAppendMode.QuickWithServerTimestamps;
        store.Events.MetadataConfig.CausationIdEnabled = true;
        store.Events.TimeProvider = clock;
        store.Events.UseListenNotifyForEventAppends = true;

        // How soon another node takes the projection over.
        store.Projections.LeadershipPollingTime = 1_000;

        // A skipped event would be a lost statement. The projection itself deals with one that fails, and sets its tenant aside.
        store.Projections.Errors.SkipApplyErrors = false;
        return store;
    }
}
