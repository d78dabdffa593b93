using System.Collections.Immutable;
using System.Security.Cryptography;
using System.Text.Json;
using JasperFx.Events;
using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Filings.Proposals;

public enum ProposalStatus
{
    Pending,
    Returned,
}

/// <summary>A submitter's statement or withdrawal that is still open: it waits for a reviewer, or has been returned.</summary>
/// <param name="Steps">The events that have proposed it since it was last returned, oldest first. The last one counts.</param>
/// <param name="Authors">The ids of all who have had a hand in it, before a return too.</param>
/// <param name="Return">The event that returned it. Null while it is pending.</param>
internal sealed record Proposal(Quarter Period, ImmutableList<IEvent> Steps, ImmutableHashSet<string> Authors, IEvent? Return)
{
    private const int VersionLength = 16;

    public ProposalStatus Status => Return is null ? ProposalStatus.Pending : ProposalStatus.Returned;

    public IEvent Source => Steps[^1];

    public ProposalEvent Proposed => (ProposalEvent)Source.Data;

    /// <summary>Null for a withdrawal.</summary>
    public Statement? Statement => StatementIn(Proposed);

    public static Statement? StatementIn(ProposalEvent proposed) => (proposed as StatementProposed)?.Statement.Read();

    /// <summary>Whether both have the same figures and labels, or both are missing.</summary>
    public static bool AreSame(Statement? one, Statement? other)
    {
        if (one is null || other is null)
            return one is null && other is null;

        return one.HasSameFigures(other) && one.HasSameLabels(other) && one.Currency == other.Currency;
    }

    public Ledger AppliedTo(Ledger ledger) => Statement is { } statement ? ledger.With(statement) : ledger.Without(Period);

    /// <summary>A digest of what a reviewer compares: the proposed statement, and the one that it would replace.</summary>
    public string VersionAgainst(Ledger inForce)
    {
        Statement?[] compared = [Statement, inForce[Period]];
        var stored = compared.Select(statement => statement is null ? null : StoredStatement.Of(statement));
        var digest = SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(stored));
        return Convert.ToHexStringLower(digest)[..VersionLength];
    }
}
