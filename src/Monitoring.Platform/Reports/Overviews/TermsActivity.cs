using Marten;
using Monitoring.Platform.Alerting.Covenants;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Scoring.Scenarios;

namespace Monitoring.Platform.Reports.Overviews;

/// <summary>Covenants and scenarios change what pages show, although they change no score.</summary>
public static class TermsActivity
{
    /// <summary>A number that grows whenever a covenant, a waiver or a scenario changes.</summary>
    public static async Task<long> VersionAsync(Requires<Can.Read> access, IDocumentStore store, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        var scenarios = await session.Events.FetchStreamStateAsync(SavedScenarios.StreamKey, cancellation);
        return await CovenantRegister.VersionAsync(session, cancellation) + (scenarios?.Version ?? 0);
    }
}
