using Monitoring.Analysis.Groups;

namespace Monitoring.Platform.Filings.Groups;

/// <summary>What Filings needs to hear from Scoring to check eliminations: who is in a group, and their translated figures.</summary>
public interface IGroupSource
{
    /// <summary>The group after every write that was answered before. Null if no enterprise has that label.</summary>
    Task<GroupAccounts?> LatestAccountsAsync(string tenant, string group, CancellationToken cancellation);
}
