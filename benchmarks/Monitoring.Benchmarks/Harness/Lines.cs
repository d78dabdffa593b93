namespace Monitoring.Benchmarks.Harness;

internal static class Lines
{
    /// <summary>Counts the lines below a table's header, without holding the table.</summary>
    public static async Task<long> CountRowsAsync(Stream table)
    {
        var buffer = new byte[1 << 16];
        var lines = 0L;
        while (await table.ReadAsync(buffer) is > 0 and var length)
            lines += buffer.AsSpan(0, length).Count((byte)'\n');
        return Math.Max(lines - 1, 0);
    }
}
