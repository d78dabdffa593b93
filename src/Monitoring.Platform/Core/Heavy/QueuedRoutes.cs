using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.Options;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Core.Heavy;

/// <summary>Sends a route's requests through the <see cref="HeavyQueue"/>. The handler needs only to heed its cancellation token.</summary>
public static class QueuedRoutes
{
    /// <summary>A request is heavy if it has <c>as_of</c>, if it asks for a file, or if the route is heavy by itself.</summary>
    /// <param name="usual">The effort of a request with neither <c>as_of</c> nor a format of file. Null if such a one is light.</param>
    /// <param name="narrowedBy">The parameters that confine a request to one enterprise or cohort.</param>
    public static TRoute Queued<TRoute>(this TRoute route, HeavyKind kind, Effort? usual = null, params string[] narrowedBy)
        where TRoute : IEndpointConventionBuilder => route.AddEndpointFilter((invocation, next) =>
        {
            var query = invocation.HttpContext.Request.Query;
            if (EffortOf(query, usual) is not { } effort)
                return next(invocation);

            var isNarrow = narrowedBy.Any(name => !string.IsNullOrWhiteSpace(query[name]));
            return RunAsync(kind, isNarrow ? Effort.Narrow : effort, invocation, next);
        });

    private static Effort? EffortOf(IQueryCollection query, Effort? usual)
    {
        if (!string.IsNullOrEmpty(query["as_of"]))
            return Effort.Events;

        var format = query["format"].ToString();
        var isFile = format.Length > 0 && !format.Equals("json", StringComparison.OrdinalIgnoreCase);
        return isFile ? Effort.Rows : usual;
    }

    private static async ValueTask<object?> RunAsync(
        HeavyKind kind, Effort effort, EndpointFilterInvocationContext invocation, EndpointFilterDelegate next)
    {
        var http = invocation.HttpContext;
        var queue = http.RequestServices.GetRequiredService<HeavyQueue>();
        var work = await queue.JoinAsync(kind, effort, http.Features.GetRequiredFeature<Caller>(), http.RequestAborted);
        http.Response.RegisterForDispose(work);

        var answer = await work.RunAsync(
            cancellation =>
            {
                PassToHandler(invocation.Arguments, cancellation);
                return next(invocation).AsTask();
            },
            http.RequestAborted);
        if (answer is IResult result)
            return new QueuedResult(result, work);

        work.Dispose();
        return answer;
    }

    private static void PassToHandler(IList<object?> arguments, CancellationToken cancellation)
    {
        for (var i = 0; i < arguments.Count; i++)
        {
            if (arguments[i] is CancellationToken)
                arguments[i] = cancellation;
        }
    }

    /// <summary>A download does its work while it is being sent, so it keeps its place until then.</summary>
    private sealed class QueuedResult(IResult result, HeavyWork work) : IResult
    {
        public async Task ExecuteAsync(HttpContext httpContext)
        {
            try
            {
                await work.RunAsync(cancellation => SendAsync(httpContext, cancellation), httpContext.RequestAborted);
            }
            catch (FailureException) when (work.IsCancelled && httpContext.Response.HasStarted)
            {
                // Breaking the connection is the only way left to say that the file is not whole.
                httpContext.Abort();
            }
            finally
            {
                work.Dispose();
            }
        }

        private async Task<Done> SendAsync(HttpContext http, CancellationToken cancellation)
        {
            var options = http.RequestServices.GetRequiredService<IOptions<HeavyOptions>>().Value;
            var aborted = http.RequestAborted;
            var body = http.Features.GetRequiredFeature<IHttpResponseBodyFeature>();
            await using var guard = new StallGuard(body.Stream, TimeSpan.FromSeconds(options.StalledSeconds), http.Abort);
            var guarded = new StreamResponseBodyFeature(guard, body);
            http.RequestAborted = cancellation;
            http.Features.Set<IHttpResponseBodyFeature>(guarded);
            try
            {
                await result.ExecuteAsync(http);

                // The framework's writer of JSON stops in silence when it is cancelled. This then throws.
                cancellation.ThrowIfCancellationRequested();
                await guarded.CompleteAsync();
                return Done.Value;
            }
            finally
            {
                http.RequestAborted = aborted;
                http.Features.Set(body);
            }
        }
    }
}
