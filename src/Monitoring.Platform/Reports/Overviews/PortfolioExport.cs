using System.Runtime.CompilerServices;
using JasperFx.Events;
using Marten;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Indexes;

namespace Monitoring.Platform.Reports.Overviews;

/// <summary>A row of the portfolio, with all the scores, figures and ratios of its statement.</summary>
/// <param name="Shown">It has no history.</param>
/// <param name="Ratios">In the order of <see cref="Ratio.All"/>.</param>
public sealed record ExportedRow(
    PortfolioRow Shown, ScoreRow Scores, FigureSet Figures, IReadOnlyList<double> Ratios, IReadOnlyList<RatingReason> Reasons);

/// <summary>Every row that a query of the portfolio gives, in its order.</summary>
/// <param name="Method">The id of the one that the query chose.</param>
/// <param name="Rows">They are read from the database as they are asked for.</param>
public sealed record PortfolioExport(Engine Engine, string Method, IAsyncEnumerable<ExportedRow> Rows)
{
    private const int RowsPerRead = 500;

    public static async Task<PortfolioExport> GetAsync(
        PortfolioQuery query, Requires<Can.Read> access, ScoreIndexCache indexes, IDocumentStore store,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        return await indexes.ReadAsync(caller.Tenant, query.AsOf, ReadAsync, cancellation);

        async Task<PortfolioExport> ReadAsync(IndexedSnapshot indexed)
        {
            var selection = await query.SelectAsync(indexed, caller, cancellation);
            var rows = RowsAsync(selection, indexed.Index, query.AsOf, caller.Tenant, store, cancellation);
            return new PortfolioExport(indexed.Engine, indexed.Engine.Methods[selection.Filter.Method].Id, rows);
        }
    }

    private static async IAsyncEnumerable<ExportedRow> RowsAsync(
        PortfolioSelection selection, ScoreIndex index, AsOf? asOf, string tenant, IDocumentStore store,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        foreach (var chunk in selection.Slice(skip: 0, limit: int.MaxValue).Chunk(RowsPerRead))
        {
            var byCode = chunk.ToDictionary(row => row.Code);
            await using var session = store.QuerySession(tenant);
            var rows = await EnterpriseStreams.SelectAsync<ExportedRow>(
                session, chunk.Select(row => row.Code), (code, events) => [RowOf(byCode[code], selection, events, index, asOf)],
                cancellation);
            foreach (var row in rows)
                yield return row;
        }
    }

    private static ExportedRow RowOf(
        LatestRow latest, PortfolioSelection selection, IEnumerable<IEvent> events, ScoreIndex index, AsOf? asOf)
    {
        // Later events are left out, so that the figures are those from which the scores were computed.
        var scored = asOf?.Known(events) ?? events.Where(recorded => recorded.Sequence <= index.Sequence);
        var state = EnterpriseStreams.Fold(latest.Code, scored);
        var subject = index.Engine.TimelineOf(state.ForScoring())[latest.Period];
        double[] ratios = [.. Ratio.All.Select(ratio => subject[ratio])];
        var shown = selection.ViewOf(latest, history: []);
        return new ExportedRow(shown, latest.Row, subject.Figures, ratios, index.Engine.Rating.ReasonsFor(subject));
    }
}
