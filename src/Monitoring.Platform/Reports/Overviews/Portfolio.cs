using Monitoring.Analysis;
using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Ratings;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Indexes;

namespace Monitoring.Platform.Reports.Overviews;

/// <param name="Change">In the score, since its statement before.</param>
/// <param name="Crises">How many of the <paramref name="Graded"/> methods that gave a grade put it at crisis.</param>
/// <param name="History">Up to the statement shown, oldest first.</param>
/// <param name="Risk">The rating's verdict and the key amounts, whichever method is chosen.</param>
/// <param name="Silent">The statement shown is over a year older than the tenant's newest.</param>
public sealed record PortfolioRow(
    EnterpriseView Enterprise, PeriodVerdict Now, double? Change, int Crises, int Graded, IReadOnlyList<PeriodVerdict> History,
    Risk Risk, bool Silent)
{
    /// <summary>The kinds of the open flags that the scores shown rest on.</summary>
    public IReadOnlyList<FlagKind> Flags { get; init; } = [];
}

/// <summary>The values that the filters can take.</summary>
public sealed record PortfolioChoices(
    IReadOnlyList<string> Cohorts, IReadOnlyList<string> Groups, IReadOnlyList<string> Tags, IReadOnlyList<Quarter> Periods);

/// <param name="Registered">All the enterprises that the caller may see, whatever the filters.</param>
/// <param name="Entered">By level: how many are at it now, and were at another in their statement before.</param>
/// <param name="Left">By level: how many were at it in their statement before, and are at another now.</param>
/// <param name="Total">The rows on all pages.</param>
public sealed record Portfolio(
    string Method, int Registered, LevelCounts Counts, LevelCounts Entered, LevelCounts Left, PortfolioChoices Choices, int Total,
    IReadOnlyList<PortfolioRow> Items, PortfolioMoney Money)
{
    private const int MaxLimit = 1_000;

    /// <summary>Among the enterprises that the filters admit, at any level.</summary>
    public FlagCounts Flags { get; init; } = FlagCounts.None;

    /// <param name="offset">Rows to skip.</param>
    /// <param name="limit">Rows to give, 1,000 at most.</param>
    public static async Task<Portfolio> GetAsync(
        [AsParameters] PortfolioQuery query, Requires<Can.Read> access, ScoreIndexCache indexes,
        CancellationToken cancellation, int offset = 0, int limit = 25)
    {
        var caller = access.Check();
        if (offset < 0 || limit is < 1 or > MaxLimit)
        {
            throw new FailureException(Failure.BadRequest(
                "portfolio-page-out-of-range", $"offset must be 0 or more, and limit from 1 to {MaxLimit}."));
        }

        return await indexes.ReadAsync(
            caller.Tenant, query.AsOf, indexed => ReadAsync(indexed, query, caller, offset, limit, cancellation), cancellation);
    }

    private static async Task<Portfolio> ReadAsync(
        IndexedSnapshot indexed, PortfolioQuery query, Caller caller, int offset, int limit, CancellationToken cancellation)
    {
        var selection = await query.SelectAsync(indexed, caller, cancellation);
        var rows = selection.Slice(offset, limit);
        var histories = await indexed.HistoriesAsync([.. rows.Select(row => row.Code)], query.Period, cancellation);
        var labels = PortfolioLabels.In(indexed.Index, caller);

        return new Portfolio(
            Method: indexed.Engine.Methods[selection.Filter.Method].Id,
            Registered: labels.Sum(some => some.Count),
            selection.Counts,
            selection.Entered,
            selection.Left,
            Choices: PortfolioLabels.ChoicesIn(labels.FindAll(some => selection.Filter.Shows(some.IsPeer, some.IsClosed))),
            selection.Total,
            Items: rows.ConvertAll(row => selection.ViewOf(row, histories[row.Code])),
            selection.Money())
        {
            Flags = selection.Flags,
        };
    }
}
