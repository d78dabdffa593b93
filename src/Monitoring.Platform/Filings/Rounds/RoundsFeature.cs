using Marten;
using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core;

namespace Monitoring.Platform.Filings.Rounds;

internal sealed class RoundsFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration) => services.AddSingleton<RoundCommands>();

    public override void AddStorage(StoreOptions store, IServiceProvider services)
    {
        store.Events.MapEventType<FilingSettingsChanged>("filing_settings_changed");
        store.Events.MapEventType<PeriodLocked>("period_locked");
        store.Events.MapEventType<PeriodUnlocked>("period_unlocked");
    }

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var settings = api.MapGroup("/filing-settings").WithTags("Filings");
        settings.MapGet("", RoundQueries.SettingsAsync).WithSummary("Show the settings of approval and reminders");
        settings.MapPut("", RoundCommands.SettingsFromRequestAsync).WithSummary("Change the settings of approval and reminders");

        var periods = api.MapGroup("/periods/{period}").WithTags("Filings");
        periods.MapGet("/lock", RoundQueries.LockAsync).WithSummary("Show whether a quarter is locked");
        periods.MapPut("/lock", RoundCommands.LockFromRequestAsync).WithSummary("Lock a quarter");
        periods.MapPost("/unlock", RoundCommands.UnlockFromRequestAsync).WithSummary("Unlock a quarter, with a reason");
    }
}
