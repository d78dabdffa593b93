using Hangfire;
using Marten;
using Microsoft.Extensions.Configuration;
using Monitoring.Import;
using Monitoring.Import.Exports;
using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Configuration;
using Monitoring.Platform.Core.Jobs;
using Wolverine;
using Wolverine.ErrorHandling;

namespace Monitoring.Platform.Filings.Imports;

internal sealed class ImportsFeature : Feature
{
    private const string ResumeJob = "resume-imports";

    public override void AddServices(IServiceCollection services, IConfiguration configuration)
    {
        services.AddSettings<ImportOptions>();
        services.AddSingleton<StartImport>().AddSingleton<UndoImport>();
        services.AddSingleton<ImportSupervisor>().AddSingleton<ImportRun>().AddSingleton<JobWriter>();
        services.AddSingleton<ImportThrottle>().AddSingleton<ScanWait>();
    }

    public override void AddStorage(StoreOptions store, IServiceProvider services)
    {
        store.Schema.For<ImportJob>().DocumentAlias("import").MultiTenanted().Index(job => job.Finished);
        Uploads.Declare(store);
        ProblemRows.Declare(store);
        ScanWait.Declare(store);
    }

    public override Task PrepareAsync(IDocumentSession session, CancellationToken cancellation) =>
        Uploads.PrepareAsync(session, cancellation);

    public override void AddMessages(WolverineOptions messaging)
    {
        messaging.Handle<RunImports, RunImportsHandler>(handler =>
        {
            handler.ExecutionTimeoutInSeconds = (int)TimeSpan.FromDays(1).TotalSeconds;
            handler.OnAnyException().RetryWithCooldown(TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(3), TimeSpan.FromSeconds(10))
                .Then.Discard();
        });
        messaging.PublishMessage<RunImports>().ToLocalQueue("imports").UseDurableInbox().MaximumParallelMessages(4);
    }

    public override void AddJobs(IRecurringJobManager jobs)
    {
        jobs.AddOrUpdate<ResumeImports>(ResumeJob, job => job.RunAsync(CancellationToken.None), Cron.Minutely);
        jobs.Trigger(ResumeJob);
    }

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var imports = api.MapGroup("/imports").WithTags("Imports");
        imports.MapPost("", StartImport.FromRequestAsync).WithSummary("Import files").Answers(StatusCodes.Status201Created)
            .WithDescription(
                "The body is one file, raw, or several as multipart/form-data. The format is recognised from the content. "
                + "A file in a part named mapping adds to the stored mapping, for this import only.")
            .Accepts<Stream>("application/octet-stream", "*/*");
        imports.MapGet("", ImportQueries.ListAsync).WithSummary("List imports, newest first");
        imports.MapGet("/{id:guid}", ImportQueries.GetAsync).WithSummary("Show an import's progress");
        imports.MapGet("/{id:guid}/problems", ImportDownloads.ProblemsRouteAsync).WithSummary("List an import's problems")
            .Produces<Page<Problem>>(additionalContentTypes: ["text/csv", SheetWriter.ContentType]);
        imports.MapPost("/{id:guid}/cancel", CancelImport.HandleAsync).WithSummary("Stop an import where it stands");
        imports.MapGet("/{id:guid}/undo", PreviewUndo.HandleAsync).WithSummary("Show what undoing an import would do");
        imports.MapPost("/{id:guid}/undo", UndoImport.FromRequestAsync).WithSummary("Take back an import's statements");
        imports.MapGet("/template", ImportDownloads.Template).WithSummary("A blank workbook to fill in")
            .Produces<Stream>(contentType: SheetWriter.ContentType);
    }
}
