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
        var index = await indexes.OpenAsync(caller.Tenant, query.AsOf, cancellation);
        var method = index.Engine.Methods[index.IndexOf(query.Method)];
        var entries = query.Filter(index, query.Scope(index, caller));
        var rows = RowsAsync([.. query.Arrange(entries)], index, query.AsOf, caller.Tenant, store, cancellation);
        return new PortfolioExport(index.Engine, method.Id, rows);
    }

    private static async IAsyncEnumerable<ExportedRow> RowsAsync(
        List<PortfolioEntry> entries, ScoreIndex index, AsOf? asOf, string tenant, IDocumentStore store,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        foreach (var chunk in entries.Chunk(RowsPerRead))
        {
            var byCode = chunk.ToDictionary(entry => entry.Enterprise.Code);
            await using var session = store.QuerySession(tenant);
            var rows = await EnterpriseStreams.SelectAsync<ExportedRow>(
                session, chunk.Select(entry => entry.Enterprise.Code), (code, events) => [RowOf(byCode[code], events, index, asOf)],
                cancellation);
            foreach (var row in rows)
                yield return row;
        }
    }

    private static ExportedRow RowOf(PortfolioEntry entry, IEnumerable<IEvent> events, ScoreIndex index, AsOf? asOf)
    {
        // Later events are left out, so that the figures are those from which the scores were computed.
        var scored = asOf?.Known(events) ?? events.Where(recorded => recorded.Sequence <= index.Sequence);
        var state = EnterpriseStreams.Fold(entry.Enterprise.Code, scored);
        var subject = index.Engine.TimelineOf(state.ForScoring())[entry.Row.Period];
        double[] ratios = [.. Ratio.All.Select(ratio => subject[ratio])];
        return new ExportedRow(Portfolio.RowOf(entry), entry.Row, subject.Figures, ratios, index.Engine.Rating.ReasonsFor(subject));
    }
}
