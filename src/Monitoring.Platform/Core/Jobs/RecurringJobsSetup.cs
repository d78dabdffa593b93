using Hangfire;
using Hangfire.AspNetCore;
using Hangfire.PostgreSql;
using Npgsql;

namespace Monitoring.Platform.Core.Jobs;

internal static class RecurringJobsSetup
{
    /// <summary>Hangfire may run a job twice, so each must be short and repeatable.</summary>
    public static void AddRecurringJobs(this IServiceCollection services)
    {
        // Registered here, ahead of Hangfire's process-wide defaults, so that several platforms can share a process.
        services.AddSingleton<JobActivator>(provider => new AspNetCoreJobActivator(provider.GetRequiredService<IServiceScopeFactory>()));
        services.AddSingleton<JobStorage>(provider =>
        {
            // A killed node's locks and jobs are free after these, not after Hangfire's ten and thirty minutes.
            var options = new PostgreSqlStorageOptions
            {
                DistributedLockTimeout = TimeSpan.FromSeconds(30),
                InvisibilityTimeout = TimeSpan.FromMinutes(1),
                UseSlidingInvisibilityTimeout = true,
                QueuePollInterval = TimeSpan.FromSeconds(5),
            };
            return new PostgreSqlStorage(new SharedPool(provider.GetRequiredService<NpgsqlDataSource>()), options);
        });
        services.AddHangfire(hangfire => hangfire
            .SetDataCompatibilityLevel(CompatibilityLevel.Version_180)
            .UseTypeSerializer(StoredJobNames.NameOf)
            .UseTypeResolver(StoredJobNames.TypeOf));
        services.AddHangfireServer(server => server.WorkerCount = 2);
    }

    /// <summary>
    /// A node that was killed may have left a job's lock behind. It expires after 30 s, but Hangfire waits only 15 s for it, and would
    /// then stop this node's start. Registering is repeatable, so it is tried again.
    /// </summary>
    public static void RegisterJobs(this Feature feature, IRecurringJobManager jobs)
    {
        const int MaxAttempts = 4;
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                feature.AddJobs(jobs);
                return;
            }
            catch (PostgreSqlDistributedLockException) when (attempt < MaxAttempts)
            {
                // Hangfire has done the waiting already.
            }
        }
    }

    /// <summary>Hangfire would otherwise keep a pool of its own beside the node's.</summary>
    private sealed class SharedPool(NpgsqlDataSource pool) : IConnectionFactory
    {
        public NpgsqlConnection GetOrCreateConnection() => pool.CreateConnection();
    }
}
