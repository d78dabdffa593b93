using System.Net.Mime;
using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Covenants;
using Monitoring.Platform.Alerting.Packs;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Files;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Groups;
using Monitoring.Platform.Scoring.Groups;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Reports.Packs;

/// <summary>Makes board packs, for a download and for e-mail alike.</summary>
public sealed class PackMaker(ScoreReader scores, GroupReader groups, CovenantReader covenants, IPackWriter writer, TimeProvider clock)
    : IPackSource
{
    /// <param name="language">en unless set, or uk.</param>
    /// <param name="asOf">As everything stood at this instant.</param>
    public static async Task<Results<Download, Failure>> DownloadAsync(
        string group, Quarter period, Requires<Can.ReadPeers> access, PackMaker maker, CancellationToken cancellation,
        string? language = null, [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        var chosen = Parameters.Choice<PackLanguage>("language", language) ?? PackLanguage.En;
        var made = await ((IPackSource)maker).ComposeAsync(caller.Tenant, group, period, chosen, asOf, cancellation);
        if (made.Failed)
            return made.Failure;

        var pack = made.Value;
        return new Download(pack.FileName, MediaTypeNames.Application.Pdf, async (output, stop) => await output.WriteAsync(pack.Pdf, stop));
    }

    async Task<Failure?> IPackSource.CheckGroupAsync(string tenant, string group, CancellationToken cancellation)
    {
        await using var snapshot = await scores.OpenAsync(tenant, cancellation);
        return await groups.FindAsync(snapshot, group, cancellation) is null ? GroupFailures.NoSuchGroup : null;
    }

    async Task<Answer<PackMail>> IPackSource.ComposeAsync(
        string tenant, string group, Quarter period, PackLanguage language, AsOf? asOf, CancellationToken cancellation)
    {
        var pack = await ReadAsync(tenant, group, period, asOf, cancellation);
        if (pack.Failed)
            return pack.Failure;

        var hasChanged = await HasChangedSinceLockAsync(tenant, pack.Value, cancellation);
        return await writer.WriteAsync(pack.Value with { HasChangedSinceLock = hasChanged }, language, cancellation);
    }

    private static bool AreAlike(Assessment? one, Assessment? other)
    {
        if (one is null || other is null)
            return one is null && other is null;
        return one.Risk?.Rating == other.Risk?.Rating && one.Figures.All(figure => figure.Value == other.Figures[figure.Key]);
    }

    private async Task<bool> HasChangedSinceLockAsync(string tenant, BoardPack pack, CancellationToken cancellation)
    {
        if (pack.Lock is not { } locking || locking.At == pack.AsOf)
            return false;

        await using var locked = await scores.OpenAsync(tenant, new AsOf(locking.At), cancellation);
        var group = await groups.FindAsync(locked, pack.Group, cancellation);
        return !AreAlike(pack.Assessment, group?.Assess(pack.Period));
    }

    /// <summary>The snapshot is closed before the pages are drawn, so that drawing holds no transaction open.</summary>
    private async Task<Answer<BoardPack>> ReadAsync(string tenant, string group, Quarter period, AsOf? asOf, CancellationToken cancellation)
    {
        // A pack names its instant, so it must hold everything that was filed before it.
        if (asOf is null)
            await scores.CatchUpAsync(tenant, cancellation);

        await using var snapshot = await scores.OpenAsync(tenant, asOf, cancellation);
        return await new PackReader(groups, covenants).ReadAsync(snapshot, group, period, asOf, clock.GetUtcNow(), cancellation);
    }
}
