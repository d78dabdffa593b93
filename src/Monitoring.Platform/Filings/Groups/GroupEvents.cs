using Monitoring.Analysis;
using Monitoring.Analysis.Groups;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Filings.Groups;

/// <summary>An event of one group's stream. Who is in the group is not here: that is each enterprise's own label.</summary>
public abstract record GroupEvent : Recorded;

/// <summary>One member's whole ownership, as it now stands.</summary>
public sealed record OwnershipSet(string Member, Ownership Ownership) : GroupEvent;

/// <summary>All of one quarter's eliminations. They replace those that it had.</summary>
public sealed record EliminationsSet(Quarter Period, IReadOnlyList<Elimination> Entries) : GroupEvent;
