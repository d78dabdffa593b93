using Monitoring.Analysis.Statements;
using Monitoring.Platform.Filings.Proposals;
using Monitoring.Platform.Filings.Rounds;

namespace Monitoring.Platform.Operations.Backups;

/// <summary>The part of <see cref="EventTrial"/> that tries the events of the filing round and of proposals.</summary>
internal static class RoundTrial
{
    /// <returns>Why the event cannot be applied, or null if it can.</returns>
    public static string? FaultIn(RoundEvent change) => (change as FilingSettingsChanged)?.Settings.Fault()?.Detail;

    /// <inheritdoc cref="FaultIn(RoundEvent)"/>
    public static string? FaultIn(string stream, ProposalEvent change)
    {
        // An item that this release does not know may as well be damage, and makes this throw.
        var statement = (change as StatementProposed)?.Statement.ReadStrictly();
        if (statement is not null && statement.Period != change.Period)
            return "The proposed statement is for another period.";
        if (change is StatementProposed { Unit: <= 0 })
            return "The proposed statement's unit is not above 0.";

        return Labels.CheckCode(stream[ProposalStreams.Prefix.Length..])?.Message;
    }
}
