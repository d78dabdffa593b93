using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Reports.Enterprises;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Web.Shell;

/// <summary>Reads the platform's lists for pages that sort or page them in their own way.</summary>
internal static class Lists
{
    private const int RowsPerRead = 10_000;

    public static async Task<List<T>> AllAsync<T>(Func<Paging, Task<Page<T>>> readPage)
    {
        var all = new List<T>();
        string? cursor = null;
        do
        {
            var page = await readPage(new Paging(cursor, RowsPerRead));
            all.AddRange(page.Items);
            cursor = page.Next;
        }
        while (cursor is not null);

        return all;
    }

    /// <exception cref="FailureException">The query was refused. A page shows that as it does any other failure of a load.</exception>
    public static Task<List<T>> AllAsync<T>(Func<Paging, Task<Answer<Page<T>>>> readPage) => AllAsync<T>(async Task<Page<T>> (paging) =>
    {
        var answer = await readPage(paging);
        return answer.Failed ? throw new FailureException(answer.Failure) : answer.Value;
    });

    /// <summary>Gives these enterprises by code, leaving out any that the caller may not see.</summary>
    public static async Task<Dictionary<string, EnterpriseView>> EnterprisesAsync(
        IEnumerable<string> codes, Caller caller, ScoreReader scores, CancellationToken cancellation)
    {
        var narrowed = caller with { Enterprises = [.. codes.Where(caller.MaySee).Distinct()] };
        var found = await AllAsync(paging => EnterpriseQueries.ListAsync(paging, narrowed, scores, cancellation, includeEmpty: true));
        return found.ToDictionary(enterprise => enterprise.Code);
    }
}
