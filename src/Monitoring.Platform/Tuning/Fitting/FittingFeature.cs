using Hangfire;
using Marten;
using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Jobs;
using Wolverine;
using Wolverine.ErrorHandling;

namespace Monitoring.Platform.Tuning.Fitting;

internal sealed class FittingFeature : Feature
{
    private const string ResumeJob = "resume-fits";
    private const int MostFitsQueued = 16;

    public override void AddStorage(StoreOptions store, IServiceProvider services)
    {
        store.Schema.For<FitJob>().DocumentAlias("fit").MultiTenanted();
    }

    public override void AddMessages(WolverineOptions messaging)
    {
        messaging.Handle<RunFit, RunFitHandler>(handler =>
        {
            handler.ExecutionTimeoutInSeconds = (int)TimeSpan.FromDays(1).TotalSeconds;
            handler.OnAnyException().Discard();
        });

        // The queue of heavy requests decides which of them run, so that a small tenant does not wait for a large one.
        messaging.PublishMessage<RunFit>().ToLocalQueue("fits").UseDurableInbox().MaximumParallelMessages(MostFitsQueued);
    }

    public override void AddJobs(IRecurringJobManager jobs)
    {
        jobs.AddOrUpdate<ResumeFits>(ResumeJob, job => job.RunAsync(CancellationToken.None), Cron.Minutely);
        jobs.Trigger(ResumeJob);
    }

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Accuracy");
        routes.MapPost("/fits", StartFit.HandleAsync).WithSummary("Fit early_warning to the tenant's failures")
            .Answers(StatusCodes.Status201Created);
        routes.MapGet("/fits", FitQueries.ListAsync).WithSummary("List fits, newest first");
        routes.MapGet("/fits/{id:guid}", FitQueries.GetAsync).WithSummary("Show a fit's progress and figures");
        routes.MapPost("/fits/{id:guid}/adoption", AdoptFit.HandleAsync).WithSummary("Put a fit's model in force");
    }
}
