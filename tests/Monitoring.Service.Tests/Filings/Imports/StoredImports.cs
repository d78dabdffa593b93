using System.Text.Json.Nodes;
using Marten;
using Microsoft.Extensions.DependencyInjection;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Imports;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Filings.Imports;

/// <summary>Puts a tenant's imports in states that a test could otherwise reach only by luck.</summary>
public static class StoredImports
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    /// <summary>Keeps the tenant's imports queued, as if another node were running one.</summary>
    public static async Task<IAsyncDisposable> PauseAsync(ApiClient admin) =>
        await DatabaseLock.TakeAsync(StoreOf(admin), RunImports.LockName(admin.Tenant), Cancellation);

    /// <summary>Makes the batch that holds this enterprise hang.</summary>
    public static async Task<IAsyncDisposable> BlockAsync(ApiClient admin, string code) =>
        await EnterpriseWriter.LockAsync(StoreOf(admin), admin.Tenant, [code], Cancellation);

    public static async Task<ImportJob> LoadAsync(ApiClient admin, JsonNode import)
    {
        await using var session = StoreOf(admin).QuerySession(admin.Tenant);
        return (await session.LoadAsync<ImportJob>(Guid.Parse(import.Text("id")), Cancellation))!;
    }

    public static async Task SaveAsync(ApiClient admin, ImportJob job)
    {
        await using var session = StoreOf(admin).LightweightSession(admin.Tenant);
        session.Store(job);
        await session.SaveChangesAsync(Cancellation);
    }

    /// <summary>A job with only the fields that the first release set.</summary>
    public static ImportJob NewJob(ApiClient admin)
    {
        var caller = new Caller(admin.Tenant, new Author("key", "An admin"), Role.Admin);
        return new(Guid.CreateVersion7(), caller, Files: [], new(), Peer: false, DateTimeOffset.UtcNow);
    }

    public static IServiceProvider ServicesOf(ApiClient admin) => ((TestService)admin.Service).Services;

    private static IDocumentStore StoreOf(ApiClient admin) => ServicesOf(admin).GetRequiredService<IDocumentStore>();
}
