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

        var index = await indexes.OpenAsync(caller.Tenant, query.AsOf, cancellation);
        var method = index.IndexOf(query.Method);
        var scope = query.Scope(index, caller);
        var entries = query.Filter(index, scope);
        var moved = entries.FindAll(entry => entry.HasChangedLevel);
        var listed = query.Arrange(entries);
        return new Portfolio(
            Method: index.Engine.Methods[method].Id,
            Registered: index.Enterprises.Count(scored => scored.Rows.Count > 0 && caller.MaySee(scored.Enterprise.Code)),
            Counts: LevelCounts.Count(entries.Select(entry => entry.Now.Grade?.Level)),
            Entered: LevelCounts.Count(moved.Select(entry => entry.Now.Grade?.Level)),
            Left: LevelCounts.Count(moved.Select(entry => entry.Before?.Grade?.Level)),
            Choices: ChoicesIn(scope),
            Total: listed.Count(),
            Items: [.. listed.Skip(offset).Take(limit).Select(RowOf)],
            Money: PortfolioMoney.Sum(entries))
        {
            Flags = FlagCounts.Count(entries.Select(entry => entry.Row.Flags)),
        };
    }

    internal static PortfolioRow RowOf(PortfolioEntry entry) => new(
        Enterprise: entry.Enterprise,
        Now: PeriodVerdict.Of(entry.Row, entry.Method),
        Change: entry.Change.FiniteOrNull(),
        Crises: entry.Crises,
        Graded: entry.Levels.Count(),
        History: [.. entry.History.Select(row => PeriodVerdict.Of(row, entry.Method))],
        Risk: Risk.Of(entry.Row.RiskFigures),
        Silent: entry.IsSilent)
    {
        Flags = entry.Row.Flags.Kinds,
    };

    private static PortfolioChoices ChoicesIn(List<ScoredEnterprise> scope)
    {
        // An enterprise whose statements were all withdrawn is in no row, so its labels would be choices that show nothing.
        var enterprises = scope.Where(scored => scored.Rows.Count > 0).Select(scored => scored.Enterprise).ToList();
        return new PortfolioChoices(
            Cohorts: Sorted(enterprises.Select(enterprise => enterprise.Cohort)),
            Groups: Sorted(enterprises.Select(enterprise => enterprise.Group)),
            Tags: Sorted(enterprises.SelectMany(enterprise => enterprise.Tags)),
            Periods: [.. enterprises.SelectMany(enterprise => enterprise.Periods).Distinct().Order()]);
    }

    private static string[] Sorted(IEnumerable<string?> values) =>
        [.. values.OfType<string>().Distinct().Order(StringComparer.InvariantCulture)];
}
