using Marten;
using Marten.Services;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Core.Access;

/// <summary>
/// Ties everything that a request or a page does to the incarnation of the tenant that it was let into. While a scope is open, each
/// commit and each plain SQL statement for that tenant passes the <see cref="TenantFence"/>, so no command has to remember to.
/// </summary>
public sealed class TenantScope : IDisposable
{
    private static readonly AsyncLocal<TenantScope?> Ambient = new();

    private readonly Caller caller;
    private readonly IDocumentStore store;
    private volatile bool isOpen;
    private volatile bool hasCommitted;

    /// <summary>The scope covers the rest of the calling method, and whatever that calls. The operator's scope covers nothing.</summary>
    public TenantScope(Caller caller, IDocumentStore store)
    {
        this.caller = caller;
        this.store = store;
        isOpen = caller.Role != Role.Operator;
        Ambient.Value = this;
    }

    /// <summary>
    /// Call this before showing what was read. If the tenant still exists now, nothing that was read can be its successor's. After a
    /// commit it asks nothing, because the commit has passed the fence.
    /// </summary>
    /// <remarks>If the tenant has been deleted, it throws an error that <see cref="Api.Failure.From"/> knows.</remarks>
    public async Task ConfirmAsync(CancellationToken cancellation)
    {
        if (!isOpen || hasCommitted)
            return;

        await using var session = store.QuerySession(caller.Tenant);
        await TenantFence.CheckAsync(session, caller.Tenant, caller.Incarnation, cancellation);
    }

    /// <summary>A background task that was started within the scope keeps a reference to it, so the scope itself must close.</summary>
    public void Dispose() => isOpen = false;

    /// <summary>The caller on whose behalf the session works. Null for background work, and for the operator.</summary>
    internal static Caller? CallerOf(IQuerySession session) => Covering(session)?.caller;

    private static TenantScope? Covering(IQuerySession session)
    {
        if (Ambient.Value is not { isOpen: true } scope)
            return null;
        return session.TenantId == scope.caller.Tenant || session.TenantId == Databases.Main ? scope : null;
    }

    /// <summary>Adds the fence to each commit within a scope.</summary>
    internal sealed class CommitListener : DocumentSessionListenerBase
    {
        public override Task BeforeSaveChangesAsync(IDocumentSession session, CancellationToken token)
        {
            if (CallerOf(session) is { } caller)
                TenantFence.Queue(session, caller.Tenant, caller.Incarnation);
            return Task.CompletedTask;
        }

        public override Task AfterCommitAsync(IDocumentSession session, IChangeSet commit, CancellationToken token)
        {
            Covering(session)?.hasCommitted = true;
            return Task.CompletedTask;
        }
    }
}
