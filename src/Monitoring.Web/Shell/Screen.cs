using Marten;
using Microsoft.AspNetCore.Components;
using Monitoring.Analysis;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Scoring.Projection;
using Monitoring.Platform.Scoring.Snapshots;
using Monitoring.Platform.Tenancy.Tenants;
using Radzen;

namespace Monitoring.Web.Shell;

/// <summary>
/// A page, or a part of one, that calls the platform. It looks up the <see cref="Caller"/> afresh for every load and command, and the
/// platform's commands and queries check what that caller may do.
/// </summary>
public abstract class Screen : ComponentBase, IDisposable
{
    protected static readonly Paging AllRows = new(Limit: 10_000);

    private static readonly TimeSpan CancellationDelay = TimeSpan.FromSeconds(30);

    private readonly CancellationTokenSource cancellation = new();
    private bool loading;
    private bool outdated;
    private bool reloadScheduled;

    /// <summary>Who last loaded the page, if it then showed an instant that had passed.</summary>
    private Caller? readerOfPast;

    [Inject] protected PageContext PageContext { get; set; } = null!;

    [Inject] protected IDocumentStore Store { get; set; } = null!;

    [Inject] protected ScoreReader Scores { get; set; } = null!;

    [Inject] protected ProjectionProgress Progress { get; set; } = null!;

    [Inject] protected TimeProvider Clock { get; set; } = null!;

    [Inject] protected NavigationManager Navigation { get; set; } = null!;

    [Inject] private DialogService Dialogs { get; set; } = null!;

    [Inject] private PlacementCheck PlacementCheck { get; set; } = null!;

    /// <summary>
    /// Hides a page from those who lack this permission, because they could do nothing on it. It is for a page whose own queries would
    /// admit them, such as an empty form. It guards no data.
    /// </summary>
    protected virtual Permission? OfferedWith => null;

    /// <summary>The instant that the page shows, if it shows nothing of the present. New data then do not make it load again.</summary>
    protected virtual DateTimeOffset? ShownInstant => null;

    /// <summary>
    /// Is cancelled only some time after the person has left the page, because someone who saves and moves on expects the save to finish.
    /// </summary>
    protected CancellationToken Cancellation => cancellation.Token;

    protected bool Disposed { get; private set; }

    protected bool Loaded { get; private set; }

    /// <summary>Why the last load failed, or null if it succeeded.</summary>
    protected Failure? LoadFailure { get; private set; }

    /// <summary>Why the last command was not carried out.</summary>
    protected Failure? Refusal { get; set; }

    protected bool Busy { get; private set; }

    public void Dispose()
    {
        PageContext.Changed -= FollowChanges;
        Disposed = true;
        cancellation.CancelAfter(CancellationDelay);
        ReleaseResources();
        GC.SuppressFinalize(this);
    }

    protected static Quarter? QuarterOf(string? text) => Quarter.TryParse(text, out var quarter) ? quarter : null;

    /// <summary>Runs when the address changes, after each command, and when new scores arrive.</summary>
    /// <returns>Why there is nothing to show, or null.</returns>
    protected abstract Task<Failure?> LoadAsync(Caller caller);

    /// <summary>Runs when the page is disposed, for a page that holds files or the like.</summary>
    protected virtual void ReleaseResources()
    {
    }

    protected override void OnInitialized() => PageContext.Changed += FollowChanges;

    protected override Task OnParametersSetAsync() => ReloadAsync();

    // A load sets a page's fields one by one, so drawing during it could mix old and new data.
    protected override bool ShouldRender() => !loading;

    /// <summary>Carries out a command, and then loads the page again.</summary>
    /// <returns>Null if another command is under way, or if this one was refused. <see cref="Refusal"/> then says why.</returns>
    protected async Task<T?> DoAsync<T>(Func<Caller, Task<Answer<T>>> command)
        where T : class
    {
        if (Busy)
            return null;
        T? result = null;
        Busy = true;
        Refusal = null;
        Refusal = await CallPlatformAsync(async caller =>
        {
            var answer = await command(caller);
            result = answer.Value;
            return answer.Failure;
        });
        if (Refusal is not null)
            result = null;
        await ReloadAsync();
        Busy = false;
        return result;
    }

    /// <summary>Gives the names of these enterprises by code, leaving out any that the caller may not see.</summary>
    protected async Task<Dictionary<string, string?>> NamesAsync(Caller caller, IEnumerable<string> codes)
    {
        var enterprises = await Lists.EnterprisesAsync(codes, caller, Scores, Cancellation);
        return enterprises.ToDictionary(enterprise => enterprise.Key, enterprise => enterprise.Value.Name);
    }

    /// <summary>Asks before a step that cannot be undone.</summary>
    /// <param name="question">Says what will be lost, and names it.</param>
    /// <param name="action">The step's name, for the title and the button.</param>
    /// <example><c>if (await ConfirmAsync(T("The key “{0}” stops working at once.", key.Name), T("Delete")))</c></example>
    protected async Task<bool> ConfirmAsync(string question, string action)
    {
        var options = new ConfirmOptions { OkButtonText = action, CancelButtonText = T("Go back"), ShowClose = false };
        return await Dialogs.Confirm(question, action, options) == true;
    }

    /// <summary>Only one load runs at a time. A call that arrives during a load makes that load run once more.</summary>
    protected async Task ReloadAsync()
    {
        outdated = true;
        if (loading)
            return;
        loading = true;
        while (outdated && !Disposed)
        {
            outdated = false;
            LoadFailure = await CallPlatformAsync(LoadIfOfferedAsync);
            Loaded = LoadFailure is null && !Disposed;
        }

        loading = false;
        StateHasChanged();
    }

    /// <summary>Loads again in half a second, to follow work that is still under way.</summary>
    protected void ReloadSoon() => ReloadAfter(TimeSpan.FromMilliseconds(500));

    /// <summary>Asking twice gives one reload.</summary>
    protected void ReloadAfter(TimeSpan delay)
    {
        if (reloadScheduled)
            return;
        reloadScheduled = true;
        _ = InvokeAsync(async () =>
        {
            await Task.Delay(delay);
            reloadScheduled = false;
            Refresh();
        });
    }

    /// <summary>Reading the past replays a cohort's events, and would give the same again unless the reader's access has changed.</summary>
    private void FollowChanges()
    {
        var isSameReader = readerOfPast is { } reader && PageContext.Caller is { } caller && reader.Role == caller.Role
            && (reader.Enterprises ?? []).SequenceEqual(caller.Enterprises ?? []);
        if (!Loaded || !isSameReader)
            Refresh();
    }

    private void Refresh() => _ = InvokeAsync(async () =>
    {
        try
        {
            await ReloadAsync();
        }
        catch (Exception error)
        {
            await DispatchExceptionAsync(error);
        }
    });

    private async Task<Failure?> LoadIfOfferedAsync(Caller caller)
    {
        if (OfferedWith is { } permission && !caller.Role.Has(permission))
            return Permissions.Refusal;

        var began = Clock.GetUtcNow();
        var failure = await LoadAsync(caller);
        readerOfPast = ShownInstant < began ? caller : null;
        return failure;
    }

    /// <summary>Looks up the caller, and keeps the work within its tenant.</summary>
    protected async Task<Failure?> CallPlatformAsync(Func<Caller, Task<Failure?>> work)
    {
        try
        {
            if (await PageContext.CheckAsync(Cancellation) is not { } caller)
                return Permissions.Refusal;
            await PlacementCheck.VerifyAsync(caller, Cancellation);

            using var scope = new TenantScope(caller, Store);
            var refusal = await work(caller);
            await scope.ConfirmAsync(Cancellation);
            return refusal;
        }
        catch (Exception) when (Disposed)
        {
            return null;
        }
        catch (Exception error) when (Failure.From(error) is { } failure)
        {
            return failure;
        }
    }
}
