using System.Diagnostics;
using Monitoring.Host.Database;
using Monitoring.Service.Tests.Support;
using Npgsql;

namespace Monitoring.Service.Tests.Host.Database;

/// <summary>A data directory for each test, and ways to use the database in it.</summary>
public abstract class DatabaseTest : IDisposable
{
    protected static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    protected ScratchFolder Scratch { get; } = new();

    protected StringWriter Progress { get; } = new();

    // A space, Cyrillic and a dollar sign: pg_ctl and initdb go through a shell.
    protected string Data => Scratch["мої $data"];

    private protected Cluster Cluster => new(Data);

    public void Dispose()
    {
        Scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static async Task<string?> AskAsync(string connectionString, string sql)
    {
        await using var source = NpgsqlDataSource.Create(connectionString);
        await using var command = source.CreateCommand(sql);
        return (await command.ExecuteScalarAsync(Cancellation))?.ToString();
    }

    protected static async Task WaitUntilAsync(Func<Task<bool>> condition)
    {
        var waited = Stopwatch.StartNew();
        while (!await condition())
        {
            Assert.True(waited.Elapsed < TimeSpan.FromMinutes(1), "Timed out.");
            await Task.Delay(50, Cancellation);
        }
    }

    protected Task<EmbeddedPostgres> StartAsync() => EmbeddedPostgres.StartAsync(Data, Progress, Cancellation);

    private protected async Task<string> RefusalAsync(BinarySources? sources = null)
    {
        sources ??= await BinarySources.OfThisMachineAsync(Cancellation);
        var error = await Assert.ThrowsAsync<DatabaseStartException>(
            () => EmbeddedPostgres.StartAsync(Data, sources, Progress, Cancellation));
        Assert.DoesNotContain('\n', error.Message);
        return error.Message;
    }
}
