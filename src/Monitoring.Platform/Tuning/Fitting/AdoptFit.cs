using Marten;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings;
using Monitoring.Platform.Scoring.Configuration;
using Monitoring.Platform.Scoring.Projection;
using Monitoring.Platform.Tuning.Models;

namespace Monitoring.Platform.Tuning.Fitting;

public static class AdoptFit
{
    /// <summary>Puts a finished fit's model in force, whether for the first time or again.</summary>
    /// <param name="wait">Answer only when scores reflect it.</param>
    public static async Task<Answer<ModelView>> HandleAsync(
        Guid id, Requires<Can.Administer> access, IDocumentStore store, ProjectionProgress progress,
        CancellationToken cancellation, bool wait = false)
    {
        var caller = access.Check();
        if (await FitQueries.LoadAsync(store, caller.Tenant, id, cancellation) is not { } job)
            return FitQueries.NoSuchFit;
        if (job.Model is null)
            return Failure.Conflict("fit-has-no-model", "This fit has no model.");

        var adoption = new ModelAdopted(job.Model, id) { By = caller.Author };
        var view = await ModelCommands.AdoptAsync(adoption, caller.Tenant, store, cancellation);
        await progress.WaitIfAsync(wait, caller.Tenant, cancellation);
        return view;
    }
}
