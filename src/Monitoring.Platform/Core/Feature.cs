using Hangfire;
using Marten;
using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core.Access;
using Wolverine;

namespace Monitoring.Platform.Core;

/// <summary>What one folder adds to the platform. <see cref="PlatformSetup"/> has the list.</summary>
internal abstract class Feature
{
    public virtual void AddServices(IServiceCollection services, IConfiguration configuration)
    {
    }

    /// <summary>Events with their stored names, documents, tables and projections.</summary>
    public virtual void AddStorage(StoreOptions store, IServiceProvider services)
    {
    }

    /// <summary>At every start, in each database, once its schema is up to date.</summary>
    public virtual Task PrepareAsync(IDocumentSession session, CancellationToken cancellation) => Task.CompletedTask;

    public virtual void AddMessages(WolverineOptions messaging)
    {
    }

    /// <summary>Routes under <c>/api/v1</c>. One whose handler takes no <see cref="Requires{TPermission}"/> is closed to everyone.</summary>
    public virtual void AddRoutes(IEndpointRouteBuilder api)
    {
    }

    /// <summary>Routes at the root of the site, which are no part of the API.</summary>
    public virtual void AddSiteRoutes(IEndpointRouteBuilder site)
    {
    }

    public virtual void AddJobs(IRecurringJobManager jobs)
    {
    }
}
