using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Forms;
using Microsoft.JSInterop;
using Monitoring.Import.Mappings;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Imports;
using Monitoring.Platform.Filings.Mappings;
using Monitoring.Web.Text;

namespace Monitoring.Web.Imports;

/// <summary>Takes files, shows a dry run of them after every change, and imports exactly what the last dry run was of.</summary>
public partial class ImportPage
{
    private readonly UploadedFiles files = new();
    private ImportRequest request = new();
    private Mapping corrections = Mapping.Empty;
    private bool remembers = true;
    private Task steps = Task.CompletedTask;

    private ImportView? dryRun;
    private (int FilesVersion, ImportRequest? Request, Mapping? Corrections) dryRunOf;

    /// <summary>The last finished dry run of these files. It outlasts a change of options, so that Import can be pressed at once.</summary>
    private ImportView? lastResult;

    /// <summary>The dry run that was on screen when Import was pressed, until the import has started or been refused.</summary>
    private ImportView? approved;
    private bool isImporting;

    private double? uploadedShare;
    private Failure? uploadFailure;

    protected override Permission? OfferedWith => Permission.File;

    [Inject] private StartImport Start { get; set; } = null!;

    /// <summary>Null while the dry run is of other files, options or corrections than the page shows.</summary>
    private ImportView? Current => dryRunOf == (files.Version, request, corrections) ? dryRun : null;

    protected override async Task<Failure?> LoadAsync(Caller caller)
    {
        if (dryRun is not { } asked)
            return null;

        var answer = await ImportQueries.GetAsync(asked.Id, caller, Store, Progress, Cancellation);
        if (dryRun?.Id == asked.Id)
            dryRun = answer.Value;
        if (IsFinished(Current))
            lastResult = Current;
        else if (Current is not null)
            ReloadSoon();
        return null;
    }

    // Pressing Import also ends the edit of an option, which starts another dry run. The press waits for that one.
    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (approved is null || isImporting || !IsFinished(Current))
            return;

        isImporting = true;
        await InOrderAsync(ImportAsync);
        isImporting = false;
        StateHasChanged();
    }

    protected override void ReleaseResources() => _ = steps.ContinueWith(_ => files.Dispose(), TaskScheduler.Default);

    private static bool IsFinished(ImportView? run) => run is { Status: ImportStatus.Done or ImportStatus.Failed };

    private static bool HasStatements(ImportView? run) =>
        run is { Status: ImportStatus.Done } && run.Accepted + run.Restated + run.Unchanged + run.Pending > 0;

    private static bool HaveSameCounts(ImportView one, ImportView other) =>
        (one.Accepted, one.Restated, one.Unchanged, one.Refused, one.Pending, one.ProblemCount)
        == (other.Accepted, other.Restated, other.Unchanged, other.Refused, other.Pending, other.ProblemCount);

    /// <summary>Runs a step after those before it, so that no drop or press is lost, and files never change while they are read.</summary>
    private Task InOrderAsync(Func<Task> step)
    {
        async Task RunAfterAsync(Task earlier)
        {
            await earlier;
            if (!Disposed)
                await step();
        }

        return steps = RunAfterAsync(steps);
    }

    private Task AddAsync(IReadOnlyList<IBrowserFile> dropped) => ChangeFilesAsync(async () => uploadFailure = await UploadAsync(dropped));

    private Task RemoveAsync(string name) => ChangeFilesAsync(() => files.Remove(name));

    private Task DiscardAsync() => ChangeFilesAsync(files.Clear);

    private Task ChangeFilesAsync(Action change) => ChangeFilesAsync(() =>
    {
        change();
        return Task.CompletedTask;
    });

    private Task ChangeFilesAsync(Func<Task> change)
    {
        approved = null;
        return InOrderAsync(async () =>
        {
            lastResult = null;
            uploadFailure = null;
            await change();

            // Options that were meant for one set of files must not be applied, unseen, to the next.
            if (files.Names.Count == 0)
            {
                request = new();
                corrections = Mapping.Empty;
            }

            await DryRunAsync();
        });
    }

    private Task ChangeOptionsAsync(ImportRequest changed)
    {
        request = changed;
        approved = null;
        return InOrderAsync(DryRunAsync);
    }

    private Task CorrectAsync(Func<Mapping, Mapping> change)
    {
        corrections = change(corrections);
        approved = null;
        return InOrderAsync(DryRunAsync);
    }

    private async Task<Failure?> UploadAsync(IReadOnlyList<IBrowserFile> dropped)
    {
        if (!files.HasRoomFor(dropped))
            return Messages.Refusal(T("This page takes 200 files and 500 MB at a time. Send a ZIP of them."));
        try
        {
            await files.AddAsync(dropped, ShowUploadProgress, Cancellation);
            return null;
        }
        catch (Exception error) when (error is IOException or JSException or JSDisconnectedException or TimeoutException
            or InvalidOperationException or OperationCanceledException)
        {
            return Messages.Refusal(T("The upload was cut short, and its files were not added. Drop them again."));
        }
        finally
        {
            uploadedShare = null;
        }
    }

    private void ShowUploadProgress(double share)
    {
        uploadedShare = share;
        StateHasChanged();
    }

    private async Task DryRunAsync()
    {
        if (Current is not null)
            return;

        var options = request;
        var mapping = corrections;
        await DoAsync<Done>(async caller =>
        {
            await StopDryRunAsync(caller);
            if (files.Names.Count == 0)
                return Done.Value;

            var answer =
                await Start.HandleAsync(files.OpenAsync(mapping), options with { DryRun = true }, caller, wait: false, Cancellation);
            dryRun = answer.Value;
            dryRunOf = (files.Version, options, mapping);
            return answer.Failed ? answer.Failure : Done.Value;
        });

        if (Refusal is null)
            return;
        lastResult = null;
        approved = null;
    }

    // A dry run that nobody waits for would only hold up the tenant's other imports. It may have just ended, which is as good.
    private async Task StopDryRunAsync(Caller caller)
    {
        var unwanted = dryRun;
        dryRun = null;
        if (unwanted is { Status: ImportStatus.Queued or ImportStatus.Running })
            await CancelImport.HandleAsync(unwanted.Id, caller, Store, Progress, Clock, Cancellation);
    }

    private async Task ImportAsync()
    {
        if (approved is null || Current is not { } current || !IsFinished(current))
            return;

        var options = request;
        var mapping = corrections;
        var isAsShown = HasStatements(current) && HaveSameCounts(current, approved);
        var started = await DoAsync<ImportView>(async caller => isAsShown
            ? await StartAsync(options, mapping, caller)
            : Messages.Refusal(T("Your last change gave another result, so nothing was imported. Check it first.")));

        approved = null;
        if (started is null || Disposed)
            return;

        // The button stays off while the page is being left, so that the files are not imported twice.
        dryRunOf = default;
        lastResult = null;
        Navigation.NavigateTo(PageContext.Link($"/imports/{started.Id}"));
    }

    private async Task<Answer<ImportView>> StartAsync(ImportRequest options, Mapping mapping, Caller caller)
    {
        if (remembers && !mapping.IsEmpty
            && await MappingCommands.AddAsync(mapping, caller, Store, Cancellation) is { Failed: true } refused)
            return refused.Failure!;
        return await Start.HandleAsync(files.OpenAsync(mapping), options, caller, wait: false, Cancellation);
    }
}
