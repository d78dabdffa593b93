using JasperFx;
using JasperFx.Events;
using JasperFx.Events.Daemon;
using JasperFx.MultiTenancy;
using Marten;
using Npgsql;
using Weasel.Core;
using Wolverine.Marten;

namespace Monitoring.Platform.Storage;

internal static class EventStoreSetup
{
    public const string Schema = "monitoring";

    public static void AddEventStore(this IServiceCollection services, PlatformSettings settings, Feature[] features)
    {
        services.AddSingleton(_ => NpgsqlDataSource.Create(settings.ConnectionString));
        services.AddHealthChecks().AddCheck<DatabaseHealth>("database");
        services
            .AddMarten(provider =>
            {
                var store = Options(provider.GetRequiredService<TimeProvider>());
                foreach (var feature in features)
                    feature.AddStorage(store, provider);
                return store;
            })
            .UseNpgsqlDataSource()
            .UseLightweightSessions()
            .IntegrateWithWolverine(wolverine =>
            {
                wolverine.MessageStorageSchemaName = "wolverine";
                wolverine.AutoCreate = AutoCreate.CreateOrUpdate;
            })
            .AddAsyncDaemon(settings.SingleNode ? DaemonMode.Solo : DaemonMode.HotCold);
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

        // A skipped event would be a lost statement. Better to stop, and show it in health.
        store.Projections.Errors.SkipApplyErrors = false;
        store.Projections.Errors.SkipSerializationErrors = false;
        store.Projections.Errors.SkipUnknownEvents = false;
        return store;
    }
}
