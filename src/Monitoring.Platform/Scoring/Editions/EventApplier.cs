using JasperFx.Events;
using Marten;
using Monitoring.Analysis.Reviews;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Core.Telemetry;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Configuration;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Scoring.Editions;

/// <summary>Applies new events to one edition in place, within one transaction.</summary>
/// <param name="cache">Null for bulk work.</param>
internal sealed class EventApplier(
    IQuerySession session, Edition edition, ScoringConfigurations configurations, FreshStreams fresh, BlockCache? cache)
{
    /// <summary>This bounds the memory that recomputing many enterprises takes.</summary>
    public const int EventsAtOnce = 5_000;

    /// <summary>New rates that move more enterprises than this are applied by building a new edition.</summary>
    private const int MostTranslatedInPlace = 2_000;

    private readonly Rescoring rescoring = new(session, edition.Key, cache);

    /// <summary>The edition as the events so far leave it. The caller saves it.</summary>
    public Edition Edition { get; private set; } = edition;

    public int EventsApplied { get; private set; }

    /// <inheritdoc cref="Rescoring.MembersToRescore"/>
    public int MembersToRescore => rescoring.MembersToRescore;

    /// <returns>False if they change too much to be applied in place. Nothing of them has then been applied.</returns>
    public async Task<bool> TryApplyAsync(NewEvents events, CancellationToken cancellation)
    {
        if (events.Reconfigures)
            return false;

        var position = Edition.Position with { LastSequence = events.Through };
        position = position with { RatesSequence = events.RatesSequence ?? position.RatesSequence };
        var before = await BasisAtAsync(Edition.Position, cancellation);
        var after = await BasisAtAsync(position, cancellation);

        var streams = events.Streams.FindAll(stream => EnterpriseStreams.IsKey(stream.Key));
        if (events.RatesSequence is not null)
        {
            var effect = new RateEffect(before.Engine.Rates, after.Engine.Rates);
            var translated = await effect.EnterprisesInAsync(session, Edition.Key, cancellation);
            if (translated.Count > MostTranslatedInPlace || await MovesSizesAsync(before.Engine, after.Engine, cancellation))
                return false;

            var added = translated.Select(enterprise => new StreamSize(EnterpriseStreams.KeyOf(enterprise.Code), enterprise.Periods.Count));
            streams = [.. streams.UnionBy(added, stream => stream.Key)];
        }

        using var span = PlatformTelemetry.Following("project", session.TenantId, events.Heads.Select(head => head.Cause));
        foreach (var some in streams.InBatches(stream => stream.Events, EventsAtOnce))
            await rescoring.RecomputeAsync(await ReadAsync(some, cancellation), before, after, cancellation);

        fresh.Forget(session.TenantId, events.Through);
        Edition = Edition with { Position = position };
        EventsApplied += events.Heads.Count;
        return true;
    }

    /// <summary>Rescores the cohorts that the events have changed. It must come before the commit.</summary>
    public async Task FinishAsync(CancellationToken cancellation) =>
        await rescoring.RescoreChangedAsync(await BasisAtAsync(Edition.Position, cancellation), cancellation);

    /// <summary>Each enterprise's events by its code, oldest first.</summary>
    private async Task<ILookup<string, IEvent>> ReadAsync(List<StreamSize> streams, CancellationToken cancellation)
    {
        var events = new List<IEvent>();
        var unread = new List<string>();
        foreach (var stream in streams)
        {
            if (stream.LastId is { } id && fresh.Find(session.TenantId, stream.Key, stream.Events, id) is { } found)
                events.AddRange(found);
            else
                unread.Add(stream.Key);
        }

        events.AddRange(await Streams.ReadAsync(session, [.. unread], cancellation));
        return events.ToLookup(EnterpriseStreams.CodeOf);
    }

    private async Task<MemberBasis> BasisAtAsync(TenantPosition position, CancellationToken cancellation)
    {
        var configuration = await configurations.AtAsync(session, position, cancellation);
        return new MemberBasis(position.LastSequence, configuration.Engine);
    }

    /// <summary>Sizes are measured in euros. A day's new rate falls in a quarter without statements, and so rescores nobody.</summary>
    private async Task<bool> MovesSizesAsync(Engine before, Engine after, CancellationToken cancellation)
    {
        if (!after.Policy.CohortBySize)
            return false;

        var periods = await MemberRows.PeriodsAsync(session, Edition.Key, cancellation);
        return periods.Exists(
            period => before.Rates.For(SizePolicy.Currency, period).Average != after.Rates.For(SizePolicy.Currency, period).Average);
    }
}
