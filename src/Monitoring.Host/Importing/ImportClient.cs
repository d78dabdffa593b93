using System.Net;
using Monitoring.Host.Remote;
using Monitoring.Import;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Imports;

namespace Monitoring.Host.Importing;

/// <summary>The import routes of a platform.</summary>
internal sealed class ImportClient(PlatformClient platform)
{
    /// <summary>An import survives a restart of the platform, so polling goes on through two minutes of failures, a second apart.</summary>
    private const int MaxFailedPolls = 120;

    public Task<ImportView> StartAsync(HttpContent files, QueryString options, CancellationToken cancellation) =>
        platform.SendAsync<ImportView>(HttpMethod.Post, $"imports{options}", files, cancellation);

    public Task<ImportView> CancelAsync(Guid id, CancellationToken cancellation) =>
        platform.SendAsync<ImportView>(HttpMethod.Post, $"imports/{id}/cancel", null, cancellation);

    public async Task<ImportView> FollowAsync(ImportView import, Action<ImportView> report, CancellationToken cancellation)
    {
        var failures = 0;
        while (import.Status is not (ImportStatus.Done or ImportStatus.Failed))
        {
            await Task.Delay(failures == 0 ? 250 : 1000, cancellation);
            try
            {
                import = await platform.SendAsync<ImportView>(HttpMethod.Get, $"imports/{import.Id}", null, cancellation);
                failures = 0;
            }
            catch (HttpRequestException fault) when (IsTransient(fault) && failures < MaxFailedPolls)
            {
                failures++;
            }

            report(import);
        }

        return import;
    }

    public async Task<List<Problem>> ProblemsAsync(ImportView import, CancellationToken cancellation)
    {
        var problems = new List<Problem>();
        var cursor = "";
        while (cursor is not null)
        {
            var page = await platform.SendAsync<Page<Problem>>(
                HttpMethod.Get, $"imports/{import.Id}/problems?limit=10000&cursor={cursor}", null, cancellation);
            problems.AddRange(page.Items);
            cursor = page.Next;
        }

        return problems;
    }

    private static bool IsTransient(HttpRequestException fault) => fault.StatusCode is null or >= HttpStatusCode.TooManyRequests;
}
