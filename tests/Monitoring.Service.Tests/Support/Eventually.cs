using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Monitoring.Service.Tests.Support;

public static class Eventually
{
    /// <summary>Waits for something that the platform does in the background. The limit is only there to end a failing test.</summary>
    public static async Task TrueAsync(Func<Task<bool>> condition, [CallerArgumentExpression(nameof(condition))] string? what = null)
    {
        for (var waited = Stopwatch.StartNew(); !await condition(); await Task.Delay(25, TestContext.Current.CancellationToken))
            Assert.True(waited.Elapsed < TimeSpan.FromMinutes(2), $"Timed out waiting for {what}");
    }
}
