using Monitoring.Analysis;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Reports.Overviews;

/// <param name="Change">In the score, since its statement before.</param>
/// <param name="Crises">How many of the <paramref name="Graded"/> methods that gave a grade put it at crisis.</param>
/// <param name="History">Up to the statement shown, oldest first.</param>
public sealed record PortfolioRow(
    EnterpriseView Enterprise, PeriodVerdict Now, double? Change, int Crises, int Graded, IReadOnlyList<PeriodVerdict> History);

/// <summary>The values that the filters can take.</summary>
public sealed record PortfolioChoices(
    IReadOnlyList<string> Cohorts, IReadOnlyList<string> Groups, IReadOnlyList<string> Tags, IReadOnlyList<Quarter> Periods);

/// <param name="Registered">All the enterprises that the caller may see, whatever the filters.</param>
/// <param name="Entered">By level: how many are at it now, and were at another in their statement before.</param>
/// <param name="Left">By level: how many were at it in their statement before, and are at another now.</param>
/// <param name="Total">The rows on all pages.</param>
public sealed record Portfolio(
    string Method, int Registered, LevelCounts Counts, LevelCounts Entered, LevelCounts Left, PortfolioChoices Choices, int Total,
    IReadOnlyList<PortfolioRow> Items)
{
    private const int MaxLimit = 1_000;

    /// <param name="offset">Rows to skip.</param>
    /// <param name="limit">Rows to give, 1,000 at most.</param>
    public static async Task<Portfolio> GetAsync(
        [AsParameters] PortfolioQuery query, Requires<Can.Read> access, ScoreIndexCache indexes,
        CancellationToken cancellation, int offset = 0, int limit = 25)
    {
        var caller = access.Check();
        if (offset < 0 || limit is < 1 or > MaxLimit)
            throw new BadHttpRequestException($"offset must be 0 or more, and limit from 1 to {MaxLimit}.");
        var scoreIndex = await indexes.OpenAsync(caller.Tenant, cancellation);
        var (method, scope) = (scoreIndex.IndexOf(query.Method), query.Scope(scoreIndex, caller));
        var entries = query.Filter(scoreIndex, scope);
        var moved = entries.FindAll(listed => listed.Before is { } before && before.Grade?.Level != listed.Now.Grade?.Level);
        var rows = query.Arrange(entries);
        return new(
            scoreIndex.Engine.Methods[method].Id, scoreIndex.Enterprises.Count(entry => entry.Rows.Count > 0 && caller.MaySee(entry.Enterprise.Code)),
            LevelCounts.Count(entries.Select(listed => listed.Now.Grade?.Level)),
            LevelCounts.Count(moved.Select(listed => listed.Now.Grade?.Level)),
            LevelCounts.Count(moved.Select(listed => listed.Before?.Grade?.Level)),
            ChoicesIn(scope), rows.Count(), [.. rows.Skip(offset).Take(limit).Select(RowOf)]);
    }

    /// <summary>Every row that the query gives, for an export.</summary>
    public static async Task<(Engine Engine, IEnumerable<ScoreRow> Rows, Dictionary<string, string?> Names)> RowsAsync(
        PortfolioQuery query, Requires<Can.Read> access, ScoreIndexCache indexes, CancellationToken cancellation)
    {
        var caller = access.Check();
        var scoreIndex = await indexes.OpenAsync(caller.Tenant, cancellation);
        var scope = query.Scope(scoreIndex, caller);
        var rows = query.Arrange(query.Filter(scoreIndex, scope)).Select(listed => listed.Row);
        return (scoreIndex.Engine, rows, scope.ToDictionary(each => each.Enterprise.Code, each => each.Enterprise.Name));
    }

    private static PortfolioRow RowOf(PortfolioEntry listed) => new(
        listed.Of.Enterprise, PeriodVerdict.Of(listed.Row, listed.Method), listed.Change.FiniteOrNull(),
        listed.Levels.Count(level => level == Level.Crisis), listed.Levels.Count(),
        [.. listed.Of.Rows.Take(listed.Place + 1).Select(row => PeriodVerdict.Of(row, listed.Method))]);

    private static PortfolioChoices ChoicesIn(List<ScoredEnterprise> scope)
    {
        static string[] Sorted(IEnumerable<string?> values) =>
            [.. values.OfType<string>().Distinct().Order(StringComparer.InvariantCulture)];
        return new(
            Sorted(scope.Select(entry => entry.Enterprise.Cohort)), Sorted(scope.Select(entry => entry.Enterprise.Group)),
            Sorted(scope.SelectMany(entry => entry.Enterprise.Tags)),
            [.. scope.SelectMany(entry => entry.Enterprise.Periods).Distinct().Order()]);
    }
}
