using Microsoft.AspNetCore.Components.Server.Circuits;

namespace Monitoring.Web.Shell;

/// <summary>
/// Whether the tab is still there. The server keeps a closed one for minutes, in case it reconnects, and must not poll for it.
/// </summary>
public sealed class BrowserConnection : CircuitHandler
{
    public bool IsConnected { get; private set; } = true;

    public override Task OnConnectionUpAsync(Circuit circuit, CancellationToken cancellationToken)
    {
        IsConnected = true;
        return Task.CompletedTask;
    }

    public override Task OnConnectionDownAsync(Circuit circuit, CancellationToken cancellationToken)
    {
        IsConnected = false;
        return Task.CompletedTask;
    }
}
