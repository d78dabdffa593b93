using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace Monitoring.Web.Shell;

/// <summary>Tells <c>edits.js</c> which of the browser's edits have arrived, so that it can send the rest again after a cut.</summary>
public sealed class EditReceipts : ComponentBase, IDisposable
{
    private DotNetObjectReference<EditReceipts>? reference;
    private long lastEdit;

    [Inject] private IJSRuntime Browser { get; set; } = null!;

    [JSInvokable]
    public long Confirm(long edit) => lastEdit = edit;

    [JSInvokable]
    public long LastConfirmed() => lastEdit;

    public void Dispose() => reference?.Dispose();

    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (!firstRender)
            return;

        reference = DotNetObjectReference.Create(this);
        try
        {
            await Browser.InvokeVoidAsync("monitoring.confirmEditsWith", reference);
        }
        catch (Exception error) when (error is JSDisconnectedException or TaskCanceledException)
        {
            // The tab has gone, or its answer was lost. No answer is needed.
        }
    }
}
