namespace Monitoring.Platform.Filings.Statements;

/// <summary>Remembers whether this node is taking single statements, so that imports can give way to them.</summary>
public sealed class FilingActivity
{
    private const int RecentMilliseconds = 5_000;

    // Far enough back not to be recent, and not so far that subtracting it overflows.
    private long lastFiling = long.MinValue / 2;

    internal bool IsRecent => Environment.TickCount64 - Volatile.Read(ref lastFiling) < RecentMilliseconds;

    internal void NoteFiling() => Volatile.Write(ref lastFiling, Environment.TickCount64);
}
