using Monitoring.Analysis;
using Monitoring.Analysis.Covenants;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Covenants;

/// <summary>A promise to a lender that a measure of an enterprise or a group stays within a bound.</summary>
/// <param name="Borrower">An enterprise or a group. It never changes.</param>
/// <param name="Name">The facility, or whatever else tells it from the borrower's other covenants.</param>
public sealed record Covenant(Guid Id, CaseSubject Borrower, string Name, string? Lender, CovenantTerms Terms);

/// <summary>A lender's agreement to overlook a breach in some quarters, both ends included.</summary>
public sealed record Waiver(Guid Id, Quarter From, Quarter To, string Reason, Author By, DateTimeOffset At)
{
    public bool Covers(Quarter period) => period >= From && period <= To;
}

/// <summary>An event of the tenant's stream of covenants. Scores depend on none of them.</summary>
public abstract record CovenantEvent : Recorded;

/// <summary>The whole covenant, new or changed.</summary>
public sealed record CovenantSaved(Covenant Covenant) : CovenantEvent;

public sealed record CovenantRemoved(Guid Covenant) : CovenantEvent;

public sealed record WaiverGranted(Guid Covenant, Guid Waiver, Quarter From, Quarter To, string Reason) : CovenantEvent;

public sealed record WaiverWithdrawn(Guid Covenant, Guid Waiver) : CovenantEvent;
