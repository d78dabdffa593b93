namespace Monitoring.Platform.Core.Heavy;

/// <summary>What the queue needs to hear from Scoring, to tell a long request from a quick one.</summary>
internal interface ITenantSize
{
    /// <summary>The number of its statements in force. It is 0 while its scores cannot be read.</summary>
    Task<long> StatementsAsync(string tenant, CancellationToken cancellation);
}
