using System.Collections.Immutable;
using JasperFx.Events;
using Monitoring.Analysis;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Flags;
using Monitoring.Platform.Filings.Outcomes;

namespace Monitoring.Platform.Filings.Enterprises;

/// <summary>An enterprise after some of its events. Commands, the projection and explanations all start from this one fold.</summary>
public sealed record EnterpriseState(string Code)
{
    /// <summary>Its statements in force.</summary>
    public Ledger Ledger { get; private init; } = Ledger.Empty;

    public Description Description { get; private init; } = Description.None;

    /// <summary>The number of its events.</summary>
    public long Version { get; private init; }

    /// <summary>An enterprise's first event registers it.</summary>
    public bool IsRegistered => Version > 0;

    /// <summary>The event that put each period's figures in force.</summary>
    public ImmutableDictionary<Quarter, IEvent> Sources { get; private init; } = ImmutableDictionary<Quarter, IEvent>.Empty;

    /// <summary>The event that recorded its failure, unless that was retracted.</summary>
    public IEvent? Failure { get; private init; }

    public DateOnly? FailedOn => (Failure?.Data as FailureRecorded)?.FailedOn;

    public string? Name => Description.Name ?? Ledger.Name;

    public string? Sector => Description.Sector ?? Ledger.Sector;

    public string? Region => Description.Region ?? Ledger.Region;

    /// <summary>The sector that its statements give. If all have been withdrawn, it is the last that they gave.</summary>
    internal string? FiledSector => Ledger.Latest is null ? SectorBeforeWithdrawal : Ledger.Sector;

    private string? SectorBeforeWithdrawal { get; init; }

    /// <summary>Every sector, group and tag that it has ever had, as <see cref="PastLabels"/> writes them.</summary>
    internal IReadOnlyList<string> LabelsEverHeld { get; private init; } = [];

    internal FlagState Flags { get; private init; } = FlagState.None;

    public Enterprise ForScoring() => new(Code, Ledger) { Sector = Sector, Exposure = Description.Exposure, FlagHistory = Flags.History };

    /// <summary>Applies an event from the database, and names it if it throws, so that the operator can find it.</summary>
    internal EnterpriseState ApplyStored(IEvent recorded)
    {
        try
        {
            return Apply(recorded);
        }
        catch (Exception error)
        {
            throw new EventFailedException(recorded.Sequence, error);
        }
    }

    internal EnterpriseState Apply(IEvent recorded)
    {
        var next = recorded.Data switch
        {
            StatementSubmitted submitted => WithStatement(submitted.Statement, recorded),
            StatementRestated restated => WithStatement(restated.Statement, recorded),
            StatementRelabelled relabelled => WithLabels(relabelled),
            StatementWithdrawn withdrawn => WithoutStatement(withdrawn.Period),
            EnterpriseDescribed described => this with { Description = described.Description },
            FailureRecorded => this with { Failure = recorded },
            FailureRetracted => this with { Failure = null },
            _ => this,
        };

        // Most events change no label, and this runs for every event of every fold.
        var mayHaveNewLabels = !IsRegistered || next.Sector != Sector || next.Description != Description;
        var labels = mayHaveNewLabels ? [.. LabelsEverHeld.Union(PastLabels.Of(next))] : LabelsEverHeld;
        return next with { Version = recorded.Version, LabelsEverHeld = labels, Flags = Flags.Apply(recorded, Ledger, next.Ledger) };
    }

    private EnterpriseState WithStatement(StoredStatement statement, IEvent recorded) => this with
    {
        Ledger = Ledger.With(statement.Read()),
        Sources = Sources.SetItem(statement.Period, recorded),
    };

    private EnterpriseState WithoutStatement(Quarter period) => this with
    {
        Ledger = Ledger.Without(period),
        Sources = Sources.Remove(period),
        SectorBeforeWithdrawal = Ledger.Sector ?? SectorBeforeWithdrawal,
    };

    private EnterpriseState WithLabels(StatementRelabelled labels)
    {
        if (Ledger[labels.Period] is not { } statement)
            return this;
        return this with { Ledger = Ledger.With(statement with { Name = labels.Name, Sector = labels.Sector, Region = labels.Region }) };
    }
}
