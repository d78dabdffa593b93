using System.Collections.Immutable;
using JasperFx.Events;
using Monitoring.Analysis;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Filings.Outcomes;

namespace Monitoring.Platform.Filings.Enterprises;

/// <summary>An enterprise after some of its events. Commands, the projection and explanations all start from this one fold.</summary>
public sealed record EnterpriseState(string Code)
{
    public Ledger Ledger { get; private init; } = Ledger.Empty;

    public Description Description { get; private init; } = Description.None;

    /// <summary>The number of its events; 0 if it is not registered.</summary>
    public long Version { get; private init; }

    /// <summary>The event that put each period's figures in force.</summary>
    public ImmutableDictionary<Quarter, IEvent> Sources { get; private init; } = ImmutableDictionary<Quarter, IEvent>.Empty;

    /// <summary>The event that recorded its failure, unless that was retracted.</summary>
    public IEvent? Failure { get; private init; }

    public DateOnly? FailedOn => (Failure?.Data as FailureRecorded)?.FailedOn;

    public string? Name => Description.Name ?? Ledger.Name;

    public string? Sector => Description.Sector ?? Ledger.Sector;

    /// <summary>Every sector, group and tag that it has ever had.</summary>
    internal IReadOnlyList<string> Held { get; private init; } = [];

    public Enterprise ForScoring() => new(Code, Ledger) { Sector = Sector };

    internal EnterpriseState Apply(IEvent recorded)
    {
        var next = recorded.Data switch
        {
            StatementSubmitted submitted => With(submitted.Statement, recorded),
            StatementRestated restated => With(restated.Statement, recorded),
            StatementRelabelled labels when Ledger[labels.Period] is { } statement =>
                this with { Ledger = Ledger.With(statement with { Name = labels.Name, Sector = labels.Sector }) },
            StatementWithdrawn withdrawn =>
                this with { Ledger = Ledger.Without(withdrawn.Period), Sources = Sources.Remove(withdrawn.Period) },
            EnterpriseDescribed described => this with { Description = described.Description },
            FailureRecorded => this with { Failure = recorded },
            FailureRetracted => this with { Failure = null },
            _ => this,
        };
        var isRelabelled = Version == 0 || next.Sector != Sector || next.Description != Description;
        return next with { Version = recorded.Version, Held = isRelabelled ? [.. Held.Union(PastLabels.Of(next))] : Held };
    }

    private EnterpriseState With(StoredStatement statement, IEvent recorded) =>
        this with { Ledger = Ledger.With(statement.Read()), Sources = Sources.SetItem(statement.Period, recorded) };
}
